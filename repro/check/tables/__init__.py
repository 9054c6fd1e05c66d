"""Find how each table was computed, and check every figure against that."""

from collections.abc import Mapping
from dataclasses import replace

from repro.check.tables.checker import Checker
from repro.check.tables.kinds.schema import SCHEMAS
from repro.check.tables.verdicts import judge
from repro.extract.tables.naming import name_tables
from repro.model.check import Check, Status
from repro.model.document import Document
from repro.model.errors import StudyError
from repro.model.settings import Settings
from repro.model.table import Table


def check_tables(
    tables: list[Table],
    settings: Settings,
    table_kinds: Mapping[int, str] | None = None,
    document: Document | None = None,
) -> list[Check]:
    """The checks of all tables, in order. It fills in their rules, kinds and total rows.

    `table_kinds` names the kind of the table at a line, in place of what its content suggests.
    """
    checker = Checker(settings.allowance, document)
    found = [checker.examine(table, _named_kind(table, table_kinds or {})) for table in tables]
    # A table without a title is better named by its kind, now that that is known.
    name_tables(tables)
    checks = judge([claim for findings in found for claim in findings.claims], tables)
    for table, findings in zip(tables, found, strict=True):
        checks += [replace(check, table=table.name) for check in findings.properties]
    checks += [_unreadable(table) for table in tables if table.unreadable]
    for table in tables:
        table.rules = [rule for rule in table.rules if rule.tested]
    return sorted(checks, key=lambda check: check.location.place)


def _named_kind(table: Table, table_kinds: Mapping[int, str]) -> str:
    lines = range(table.location.line, table.location.last_line + 1)
    kind = next((kind for line, kind in table_kinds.items() if line in lines), "")
    if kind and kind not in SCHEMAS:
        raise StudyError(
            f"the table at {table.location} is said to be of the kind {kind!r}; "
            f"the kinds are {', '.join(SCHEMAS)}"
        )
    return kind


def _unreadable(table: Table) -> Check:
    message = f"The table is garbled: {table.unreadable}. Its legible figures are kept."
    return Check("table", Status.UNREADABLE, table.location, message, table=table.name)
