"""calculations.xlsx: the document as live formulas, with the printed values beside them."""

import io
import math
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from xlsxwriter import Workbook

from repro.extract.markup import strip_markup
from repro.model.audit import Audit
from repro.model.check import Check, Status
from repro.model.expression import Expression, numbers_in, to_text
from repro.model.location import Place
from repro.model.table import Entry
from repro.report.wording import plain_text
from repro.report.workbook import layout as at
from repro.report.workbook.cells import Formats, Sheet
from repro.report.workbook.formulas import Address
from repro.report.workbook.wiring import wire

FIXED_DATE = datetime(2000, 1, 1)
"""A workbook must carry a date, and the same input must give the same bytes."""
CONTEXT_CHARACTERS = 50
FLAGGED = (Status.DISCREPANCY, Status.DOUBTFUL)

GUIDE = (
    "Blue figures are inputs. Change one, and every figure that rests on it follows.",
    "Black figures are formulas. They carry no rounding and no slip, so they may differ from "
    "the printed figures, which stand beside them in grey italics.",
    "Red marks a discrepancy. Where a misprinted input is to blame, the input is corrected.",
    "Yellow marks a doubtful check. Later work takes its printed result, not its formula.",
    "Givens holds the inputs that several calculations share. Statements holds the calculations "
    "of the running text, each with its operands to the right. Each table has a sheet.",
    "A figure that was read from a chart, chosen, or not traced to its origin is an input, and "
    "does not follow.",
    "This audits the calculations. It is no assessment of a standing structure.",
)


def write_workbook(audit: Audit, path: Path) -> None:
    wiring = wire(audit)
    layout = at.lay_out(audit, wiring)
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": FIXED_DATE})
        formats = Formats(workbook)

        def sheet(name: str) -> Sheet:
            return Sheet(name, formats, wiring, layout.cells)

        write_about(sheet(at.ABOUT), audit)
        write_givens(sheet(at.GIVENS), layout, audit)
        write_statements(sheet(at.STATEMENTS), layout)
        findings = findings_by_place(audit)
        for table in layout.tables:
            write_table(sheet(table.name), table, findings)
    path.write_bytes(content.getvalue())


def write_about(sheet: Sheet, audit: Audit) -> None:
    sheet.worksheet.set_column(0, 0, 100)
    sheet.text(0, 0, f"The calculations of {audit.document.name}", "title")
    sheet.text(1, 0, f"SHA-256 {audit.document.sha256}", "printed")
    for row, paragraph in enumerate(GUIDE, 3):
        sheet.text(row, 0, paragraph, "prose")


def write_givens(sheet: Sheet, layout: at.Layout, audit: Audit) -> None:
    sheet.header(0, [("Where", 11), ("Value", 14), ("Printed", 14), ("Unit", 12), ("Text", 100)])
    for row, number in enumerate(layout.givens, 1):
        line, column = number.place
        sheet.text(row, 0, str(number.location))
        sheet.live(row, at.GIVEN_COLUMN, number, number)
        sheet.figure(row, 2, number.value, number, "printed")
        sheet.text(row, 3, number.unit)
        sheet.text(row, 4, _words_around(audit.document.lines[line - 1].text, column))


def _words_around(line: str, column: int) -> str:
    start = line.rfind(" ", 0, max(0, column - CONTEXT_CHARACTERS)) + 1
    end = line.find(" ", column + CONTEXT_CHARACTERS)
    return plain_text(strip_markup(line).text[start : end if end > 0 else None])


def write_statements(sheet: Sheet, layout: at.Layout) -> None:
    sheet.header(
        0,
        [
            ("Where", 11), ("Name", 18), ("As printed", 44), ("Printed", 15), ("Live", 15),
            ("Change", 9), ("Unit", 10), ("Finding", 30), ("Operands", 12),
        ],
    )  # fmt: skip
    last_operand = at.FIRST_OPERAND_COLUMN + at.MOST_OPERAND_CELLS
    sheet.worksheet.set_column(at.FIRST_OPERAND_COLUMN + 1, last_operand, 12)
    for row, (check, formula) in enumerate(layout.statements, 1):
        write_statement(sheet, row, check, formula)


def write_statement(sheet: Sheet, row: int, check: Check, formula: Expression) -> None:
    operands = list({number.place: number for number in numbers_in(formula)}.values())
    nearby = {}
    for column, number in enumerate(operands[: at.MOST_OPERAND_CELLS], at.FIRST_OPERAND_COLUMN):
        is_blamed = check.slip is not None and check.slip.number.place == number.place
        sheet.live(row, column, number, number, check.status if is_blamed else "")
        nearby[number.place] = Address(sheet.name, row, column)
    sheet.text(row, 0, str(check.location))
    sheet.text(row, 1, check.label)
    sheet.text(row, 2, to_text(formula))
    sheet.live(row, at.LIVE_COLUMN, formula, check.result, nearby=nearby)
    if check.printed is not None:
        sheet.figure(row, 3, check.printed, check.result, "printed", check.status)
    if check.printed and math.isfinite(live := sheet.wiring.value_of(formula)):
        change = live / check.printed - 1
        share = sheet.formats.get(("share",))
        sheet.worksheet.write_formula(row, 5, f"=E{row + 1}/D{row + 1}-1", share, change)
    sheet.text(row, 6, check.result.unit if check.result else "")
    if check.status in FLAGGED:
        sheet.text(row, 7, f"{check.status}: {check.message}", check.status)


def findings_by_place(audit: Audit) -> dict[Place, list[Check]]:
    findings = defaultdict(list)
    for check in audit.checks:
        number = check.slip.number if check.slip else check.result
        if number and check.status in FLAGGED:
            findings[number.place].append(check)
    return findings


def write_table(sheet: Sheet, plan: at.TableSheet, findings: Mapping[Place, list[Check]]) -> None:
    table = plan.table
    sheet.text(0, 0, table.title or table.name, "title")
    titles = [("Where", 11)]
    for column, computed in zip(table.columns, plan.computed, strict=True):
        title = (column.title or column.name) + (f" ({column.unit})" if column.unit else "")
        titles += [(title, 15 if column.numeric else 28), *[("as printed", 15)] * computed]
    sheet.header(at.FIRST_TABLE_ROW - 1, [*titles, ("Findings", 80)])
    for index, row in enumerate(table.rows, at.FIRST_TABLE_ROW):
        sheet.text(index, 0, str(row.location))
        remarks = []
        for entry, position, computed in zip(row.entries, plan.columns, plan.computed, strict=True):
            checks = findings.get(entry.number.place, []) if entry.number else []
            remarks += [f"{check.status}: {check.message}" for check in checks]
            status = checks[0].status if checks else ""
            write_entry(sheet, index, position, entry, row.role, "" if computed else status)
            if entry.number and computed:
                printed = entry.number.value
                sheet.figure(index, position + 1, printed, entry.number, "printed", status)
        sheet.text(index, len(titles), "; ".join(remarks))


def write_entry(sheet: Sheet, row: int, column: int, entry: Entry, *styles: str) -> None:
    if content := entry.number or entry.working:
        sheet.live(row, column, content, entry.number, *styles)
    else:
        sheet.text(row, column, entry.text, *styles)
