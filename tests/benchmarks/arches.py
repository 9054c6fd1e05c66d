"""The three smaller arch studies: how long a rerun takes, and how changed digits are met.

python -m tests.benchmarks.arches
"""

import random
import re
import tempfile
import time
from collections import Counter
from pathlib import Path

from repro.extract.tables import tidy_tables
from repro.model.audit import Audit
from repro.model.errors import ReproError
from repro.model.settings import Settings
from repro.read import read_source
from repro.study import find_study, load_study, run_study

NAMES = ("zahka-1945", "zickgraf-lovelace-1913", "taylor-thompson")
CHANGES = 60


def audit_of(path):
    document = read_source(path)
    return Audit(document, Settings(), tidy_tables(document))


def seconds(study, independent):
    audit = audit_of(study.source_path)
    start = time.process_time()
    run_study(study, audit, independent=independent)
    return time.process_time() - start


def changed_digits(study, folder):
    """Change the first significant digit of a number that the study confirms, one at a time."""
    lines = study.source_path.read_text(encoding="utf-8").split("\n")
    _, checks = run_study(study, audit_of(study.source_path), independent=False)
    known = {check.location.line for check in checks if check.status != "ok"}
    numbers = [check.result for check in checks if check.location.line not in known]
    numbers = [number for number in numbers if number and number.value]
    outcomes, chance = Counter(), random.Random(0)
    for number in chance.sample(numbers, min(CHANGES, len(numbers))):
        line, text = number.location.line, lines[number.location.line - 1]
        at = re.compile("[1-9]").search(text, number.location.column).start()
        digit = chance.choice("123456789".replace(text[at], ""))
        changed = [*lines[: line - 1], text[:at] + digit + text[at + 1 :], *lines[line:]]
        (folder / "changed.md").write_text("\n".join(changed), encoding="utf-8")
        try:
            _, found = run_study(study, audit_of(folder / "changed.md"), independent=False)
        except ReproError:
            outcomes["study refused"] += 1
            continue
        flagged = {check.location.line for check in found if check.status != "ok"} - known
        outcomes["found" if line in flagged else "missed"] += 1
        outcomes["with another line flagged"] += bool(flagged - {line})
    return dict(outcomes)


def main():
    for name in NAMES:
        study = load_study(find_study(name))
        without, with_frame = seconds(study, False), seconds(study, True)
        print(f"{name}: {without:.2f} s of CPU, {with_frame:.2f} s with the frame")
        with tempfile.TemporaryDirectory() as folder:
            print(f"  changed digits: {changed_digits(study, Path(folder))}")


if __name__ == "__main__":
    main()
