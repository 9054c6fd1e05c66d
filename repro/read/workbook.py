"""XLSX workbooks. A row is a line, and a number has the digits that its format shows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from repro.model.document import Cell, Document, Line
from repro.model.errors import InputError
from repro.model.location import Location
from repro.read import limits
from repro.read.decimals import decimal_mark, settle_decimal_mark
from repro.read.decoding import plain_characters
from repro.read.sheets import sheet_blocks

DEFAULT_SHEET_NAME = re.compile(r"(?:Sheet|Feuil|Tabelle|Hoja|Foglio) ?\d*")
LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
ANY_LENGTH = Context(prec=1000, rounding=ROUND_HALF_UP)


class _Stored(str):
    """The digits of a cell that the workbook stores as a number, and not as text."""


Sheet = tuple[str, list[list[str]]]


def read_workbook(document: Document, data: bytes, mark: str | None) -> None:
    """Fill the document. The sheets' rows are numbered on from one to the next."""
    try:
        document.warnings = _inspect(data)
        sheets = list(_sheets(data))
    except InputError:
        raise
    except Exception:  # openpyxl has no error class of its own for damage
        raise InputError("not an XLSX workbook, or a damaged one; save it as XLSX or CSV") from None
    mark = mark or decimal_mark(_typed_cells(sheets), commas_likely=False)
    for name, texts in sheets:
        rows = []
        for number, row in enumerate(texts, len(document.lines) + 1):
            shown = [text.replace(".", mark) if isinstance(text, _Stored) else text for text in row]
            document.lines.append(Line(number, "\t".join(shown)))
            rows.append(_row(shown, number))
        document.blocks += sheet_blocks(rows, "" if DEFAULT_SHEET_NAME.fullmatch(name) else name)
    if not document.blocks:
        raise InputError("the workbook is empty")
    settle_decimal_mark(document, mark)


def _typed_cells(sheets: list[Sheet]) -> Iterator[Cell]:
    """Only figures that are stored as text can have a decimal comma."""
    rows = (row for _, texts in sheets for row in texts)
    for number, row in enumerate(rows, 1):
        yield from (Cell(text, Location(number)) for text in row if not isinstance(text, _Stored))


def _inspect(data: bytes) -> list[str]:
    """Refuse a zip bomb before anything is unpacked. `zipfile` never reads past a stated size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_size(unpacked, limits.MAX_UNPACKED_BYTES, "unpacked, the workbook")
        unsaved = 0
        for name in archive.namelist():
            content = archive.read(name) if name.endswith((".xml", ".rels")) else b""
            if b"<!ENTITY" in content:
                raise InputError("the workbook defines XML entities, as no spreadsheet does")
            unsaved += len(FORMULA_WITHOUT_VALUE.findall(content))
    if not unsaved:
        return []
    return [f"formulas with no saved value ({unsaved}) were read as empty; recalculate and save"]


def _sheets(data: bytes) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, all unused
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        lines = 0
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            rows: list[list[str]] = []
            for cells in sheet.iter_rows():
                used = max(
                    (i + 1 for i, cell in enumerate(cells) if cell.value is not None), default=0
                )
                rows.append([_shown(cell.value, cell.number_format) for cell in cells[:used]])
                limits.check_table(len(rows), max(len(rows[-1]), 1), len(rows))
            limits.check_lines(lines := lines + len(rows))
            yield sheet.title, rows


def _row(texts: list[str], line: int) -> list[Cell]:
    cells, column = [], 0
    for text in texts:
        cells.append(Cell(text, Location(line, column)))
        column += len(text) + 1
    return cells


def _shown(value: Any, number_format: str | None) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else " ".join(plain_characters(str(value)).split())
    number = Decimal(f"{value:.15g}")
    pattern = LITERALS.sub("", number_format or "").split(";")[0]
    if "0" not in pattern or re.search(r"[eE/]|,$", pattern):
        return _Stored(f"{number:f}")
    percent = "%" if "%" in pattern else ""
    places = len(re.findall("[0#]", pattern.partition(".")[2]))
    shown = (number * (100 if percent else 1)).quantize(Decimal(10) ** -places, context=ANY_LENGTH)
    return _Stored(f"{shown:f}{percent}")
