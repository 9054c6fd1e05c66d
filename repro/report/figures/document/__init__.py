"""The figures that need no study. Each module chooses its data and draws them."""

from repro.model.audit import Audit
from repro.model.study import FigureSpec
from repro.report.entries import findings_of
from repro.report.figures.document.checked import map_of_checks
from repro.report.figures.document.column import faulty_column
from repro.report.figures.document.path import path_of_slip


def document_figures(audit: Audit) -> list[FigureSpec]:
    """A figure that would have nothing to show is left out."""
    slips = [finding for finding in findings_of(audit) if finding.group == "discrepancy"]
    specs = [faulty_column(audit, slips), path_of_slip(audit, slips), map_of_checks(audit)]
    return [spec for spec in specs if spec]
