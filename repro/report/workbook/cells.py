"""Write to a sheet. Text is always written as text, so that none of it can become a formula."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from repro.model.expression import Constant, Expression
from repro.model.location import Place
from repro.model.number import Number
from repro.report.workbook.formulas import Address, FormulaWriter
from repro.report.workbook.wiring import Wiring

LONGEST_TEXT = 2_000
MOST_DECIMALS = 12

STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "header": {"bold": True, "bottom": 1, "bg_color": "#EEEEEE", "text_wrap": True},
    "prose": {"text_wrap": True},
    "input": {"font_color": "#0000CC"},
    "printed": {"font_color": "#666666", "italic": True},
    "discrepancy": {"bg_color": "#FAD7CF"},
    "doubtful": {"bg_color": "#FFF0C2"},
    "total": {"bold": True, "top": 1},
    "share": {"num_format": "0.0%"},
}


class Formats:
    """A workbook's formats, each made once."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.made: dict[tuple[tuple[str, ...], int | None], Any] = {}

    def get(self, styles: tuple[str, ...], decimals: int | None = None) -> Any:
        if (styles, decimals) not in self.made:
            properties = {"valign": "top"}
            if decimals is not None:
                properties["num_format"] = f"#,##0.{'0' * decimals}".rstrip(".")
            for style in styles:
                properties |= STYLES.get(style, {})
            self.made[styles, decimals] = self.workbook.add_format(properties)
        return self.made[styles, decimals]


class Sheet:
    def __init__(
        self, name: str, formats: Formats, wiring: Wiring, cells: Mapping[Place, Address]
    ) -> None:
        self.name, self.formats, self.wiring, self.cells = name, formats, wiring, cells
        self.worksheet = formats.workbook.add_worksheet(name)

    def header(self, row: int, columns: Sequence[tuple[str, int]]) -> None:
        """Titles with their columns' widths. The rows below scroll under them."""
        for column, (title, width) in enumerate(columns):
            self.text(row, column, title, "header")
            self.worksheet.set_column(column, column, width)
        self.worksheet.freeze_panes(row + 1, 1)

    def text(self, row: int, column: int, text: str, *styles: str) -> None:
        if text:
            legible = text[:LONGEST_TEXT].encode(errors="replace").decode()
            # XlsxWriter takes a string of this shape for markup of its own.
            inert = f"{legible} " if legible.startswith("<r>") else legible
            self.worksheet.write_string(row, column, inert, self.formats.get(styles))

    def figure(
        self, row: int, column: int, value: float, like: Number | None, *styles: str
    ) -> None:
        if math.isfinite(value):
            self.worksheet.write_number(
                row, column, value, self.formats.get(styles, decimals(like))
            )

    def live(
        self,
        row: int,
        column: int,
        expression: Expression,
        like: Number | None,
        *styles: str,
        nearby: Mapping[Place, Address] | None = None,
    ) -> None:
        """A formula with its present value, or an input where no other cell is involved.

        `nearby` are cells to use in preference to the homes of their numbers.
        """
        here = Address(self.name, row, column)

        def resolve(number: Number) -> Address | Expression:
            home = (nearby or {}).get(number.place) or self.cells.get(number.place)
            if home and home != here:
                return home
            return self.wiring.formulas.get(number.place, Constant(self.wiring.value_of(number)))

        value = self.wiring.value_of(expression)
        is_input = isinstance(expression, Number) and isinstance(resolve(expression), Constant)
        formula = None if is_input else FormulaWriter(self.name, resolve).formula(expression)
        if formula is None or math.isnan(value):
            self.figure(row, column, value, like, "input", *styles)
        else:
            style = self.formats.get(styles, decimals(like))
            self.worksheet.write_formula(row, column, formula, style, value)


def decimals(number: Number | None) -> int | None:
    return min(len(number.plain.partition(".")[2]), MOST_DECIMALS) if number else None
