"""Names for checks that last while the rest of the document changes."""

import hashlib
from collections import Counter

from repro.model.check import Check
from repro.model.document import Document

ID_LENGTH = 10


def name_checks(checks: list[Check], document: Document) -> None:
    """An id is made of what is printed, never of where it stands or how the check came out."""
    seen: Counter[str] = Counter()
    line_digests: dict[int, str] = {}
    for check in checks:
        line = check.location.line
        if line not in line_digests:
            text = document.lines[line - 1].text if 0 < line <= len(document.lines) else ""
            line_digests[line] = _digest("".join(text.split()))
        printed = check.result.text if check.result else str(check.printed)
        name = _digest(f"{check.kind}|{line_digests[line]}|{printed}")
        seen[name] += 1
        check.id = name if seen[name] == 1 else f"{name}-{seen[name]}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:ID_LENGTH]
