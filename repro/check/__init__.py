"""Precision, statements, table rules, the links between numbers, and what each slip cost."""

from collections.abc import Mapping

from repro.check.consequences import trace_slips
from repro.check.figures import list_figures
from repro.check.following import follow
from repro.check.identity import name_checks
from repro.check.joining import join_checks
from repro.check.limits import check_limits
from repro.check.statements import check_statements
from repro.check.tables import check_tables
from repro.extract.maths import read_mathematics
from repro.extract.tables import tidy_tables
from repro.garbage import uncollected
from repro.model.audit import Audit
from repro.model.check import Check
from repro.model.document import Document
from repro.model.settings import Settings


@uncollected()
def check_document(
    document: Document, settings: Settings, table_kinds: Mapping[int, str] | None = None
) -> Audit:
    """All that can be checked with no study. `table_kinds` names tables' kinds by first line."""
    tables = tidy_tables(document)
    mathematics = read_mathematics(document)
    stated = check_statements(mathematics, settings)
    checks = stated.checks + check_tables(tables, settings, table_kinds, document)
    figures = list_figures(mathematics, tables, checks)
    links, copies = follow(figures, checks)
    checks += copies + check_limits(document, mathematics, figures, settings)
    audit = Audit(document, settings, tables, checks, links, stated.unchecked)
    trace(audit)
    return audit


def trace(audit: Audit) -> None:
    """Order and name the checks, and work out anew what follows from each finding."""
    audit.checks.sort(key=lambda check: check.location.place)
    name_checks(audit.checks, audit.document)
    trace_slips(audit)


def add_checks(audit: Audit, checks: list[Check]) -> None:
    """Join a study's checks to the document's own, and trace them all anew."""
    audit.checks[:] = join_checks(audit.checks, checks, audit.settings.allowance)
    trace(audit)
