"""The girder bridge's study: how long a rerun takes, and how changed digits are met.

python -m tests.benchmarks.girders
"""

import tempfile
from pathlib import Path

from repro.study import find_study, load_study
from tests.benchmarks.arches import changed_digits, seconds


def main():
    study = load_study(find_study("nasr-1956"))
    print(f"{seconds(study, False):.2f} s of CPU, {seconds(study, True):.2f} s with the frames")
    with tempfile.TemporaryDirectory() as folder:
        print(f"changed digits: {changed_digits(study, Path(folder))}")


if __name__ == "__main__":
    main()
