"""XLSX workbooks. A row is a line, and a number has the digits that its format shows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from repro.model.document import Cell, Grid, Line, TextBlock
from repro.model.errors import InputError
from repro.model.location import Location
from repro.read import limits
from repro.read.sheets import sheet_blocks

DEFAULT_SHEET_NAME = re.compile(r"(?:Sheet|Feuil|Tabelle|Hoja|Foglio) ?\d*")
LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
ANY_LENGTH = Context(prec=1000, rounding=ROUND_HALF_UP)


def read_workbook(data: bytes) -> tuple[list[Line], list[TextBlock | Grid], list[str]]:
    """The lines, blocks and warnings. The sheets' rows are numbered on from one to the next."""
    lines: list[Line] = []
    blocks: list[TextBlock | Grid] = []
    try:
        notes = _inspect(data)
        for name, texts in _sheets(data):
            rows = [_row(row, number) for number, row in enumerate(texts, len(lines) + 1)]
            lines += [Line(n, "\t".join(row)) for n, row in enumerate(texts, len(lines) + 1)]
            limits.check_lines(len(lines))
            blocks += sheet_blocks(rows, "" if DEFAULT_SHEET_NAME.fullmatch(name) else name)
    except InputError:
        raise
    except Exception:  # openpyxl has no error class of its own for damage
        raise InputError("not an XLSX workbook, or a damaged one; save it as XLSX or CSV") from None
    if not blocks:
        raise InputError("the workbook is empty")
    return lines, blocks, notes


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


def _sheets(data: bytes) -> Iterator[tuple[str, list[list[str]]]]:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, all unused
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            rows: list[list[str]] = []
            for cells in sheet.iter_rows():
                used = max(
                    (i + 1 for i, cell in enumerate(cells) if cell.value is not None), default=0
                )
                rows.append([_shown(cell.value, cell.number_format) for cell in cells[:used]])
                limits.check_table(len(rows), max(len(rows[-1]), 1), len(rows))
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
        return "" if value is None else " ".join(str(value).split())
    number = Decimal(f"{value:.15g}")
    pattern = LITERALS.sub("", number_format or "").split(";")[0]
    if "0" not in pattern or re.search(r"[eE/]|,$", pattern):
        return f"{number:f}"
    percent = "%" if "%" in pattern else ""
    places = len(re.findall("[0#]", pattern.partition(".")[2]))
    shown = (number * (100 if percent else 1)).quantize(Decimal(10) ** -places, context=ANY_LENGTH)
    return f"{shown:f}{percent}"
