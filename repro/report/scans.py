"""The part of a scanned page on which each finding stands."""

from repro.model.audit import Audit
from repro.report.entries import Finding

MAX_CROPS = 150
"""Later findings show their text alone, which keeps a long book's report quick to open."""


def crops_of(audit: Audit, findings: list[Finding]) -> dict[int, bytes]:
    """PNG images by entry number; none for a source that is text."""
    if not audit.document.is_paged:
        return {}
    from repro.read.scan import crop_png

    in_page_order = sorted(findings[:MAX_CROPS], key=lambda finding: finding.location.place)
    crops = {
        finding.number: crop_png(audit.document, finding.check.location.through(finding.location))
        for finding in in_page_order
    }
    return {number: png for number, png in crops.items() if png}
