"""A person's review: misread numbers corrected before the checks, decisions applied after."""

from collections.abc import Callable

from repro.model.audit import Audit
from repro.model.document import Document
from repro.model.review import Review, ReviewOutcome
from repro.review.corrections import correct_document
from repro.review.decisions import apply_decisions
from repro.review.file import load_review

__all__ = ["audit_with_review", "load_review"]


def audit_with_review(
    document: Document, review: Review, run: Callable[[Document], Audit]
) -> Audit:
    """`run` audits a document. The document that is passed in is left as it was read."""
    outcome = ReviewOutcome(review)
    if review.corrections:
        if document.is_paged:
            # The reviewer saw the scan's text after proofreading, not as it was first read.
            document = run(document).document
        document = correct_document(document, outcome)
    audit = run(document)
    audit.review = outcome
    apply_decisions(audit)
    return audit
