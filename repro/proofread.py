"""Let the arithmetic proofread the OCR."""

from collections.abc import Callable

from repro.model.audit import Audit
from repro.model.document import Document
from repro.read.options import ReadOptions


def proofread(
    document: Document, check: Callable[[Document], Audit], options: ReadOptions
) -> Audit:
    return check(document)
