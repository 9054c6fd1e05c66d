"""Precision, statements, table rules, the links between numbers, and what each slip cost."""

from collections.abc import Mapping

from repro.check.statements import check_statements
from repro.extract.maths import read_mathematics
from repro.model.audit import Audit
from repro.model.check import Check
from repro.model.document import Document
from repro.model.settings import Settings


def check_document(
    document: Document, settings: Settings, table_kinds: Mapping[int, str] | None = None
) -> Audit:
    mathematics = read_mathematics(document)
    stated = check_statements(mathematics, settings)
    audit = Audit(document, settings, [], stated.checks, unchecked=stated.unchecked)
    trace(audit)
    return audit


def trace(audit: Audit) -> None:
    audit.checks.sort(key=lambda check: check.location.place)
    for index, check in enumerate(audit.checks):
        check.id = f"c{index}"


def add_checks(audit: Audit, checks: list[Check]) -> None:
    audit.checks += checks
    trace(audit)
