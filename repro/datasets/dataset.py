"""A table as its CSV holds it."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from repro.model.location import Place
from repro.model.table import Column, Entry, Row, Table

ROW_NUMBER = "row_number"
ROW_ROLE = "row_role"
SOURCE_LINE = "source_line"
OTHER_TEXT = "other_text"


@dataclass(frozen=True)
class Field:
    """A column of the CSV. `type` is Table Schema's; `column` is None for those that we add."""

    name: str
    type: str
    values: list[str]
    column: Column | None = None


@dataclass(frozen=True)
class Dataset:
    table: Table

    @cached_property
    def printed_fields(self) -> list[Field]:
        fields = []
        for index, column in enumerate(self.table.columns):
            name = column.name
            if name in (ROW_NUMBER, ROW_ROLE, SOURCE_LINE, OTHER_TEXT):
                name = f"printed_{name}"
            values = [_value(row.entries[index], column) for row in self.table.rows]
            fields.append(Field(name, "number" if column.numeric else "string", values, column))
        return fields

    @cached_property
    def row_numbers(self) -> range:
        """From 1. A header that holds figures is kept as a row, and is counted before that."""
        rows = self.table.rows
        heads = list(takewhile(_is_header_with_figures, rows))
        return range(1 - len(heads), 1 - len(heads) + len(rows))

    @cached_property
    def fields(self) -> list[Field]:
        rows = self.table.rows
        others = [self._other_text(row) for row in rows]
        return [
            *self.printed_fields,
            *([Field(OTHER_TEXT, "string", others)] if any(others) else []),
            Field(ROW_ROLE, "string", [row.role for row in rows]),
            Field(ROW_NUMBER, "integer", list(map(str, self.row_numbers))),
            Field(SOURCE_LINE, "integer", [str(row.location.line) for row in rows]),
        ]

    @cached_property
    def cells(self) -> dict[Place, tuple[int, int]]:
        """The row and column index of each printed number that the CSV holds as a number."""
        return {
            entry.number.place: (row_index, index)
            for row_index, row in enumerate(self.table.rows)
            for index, entry in enumerate(row.entries)
            if entry.number and self.table.columns[index].numeric
        }

    def _other_text(self, row: Row) -> str:
        """Words in a column of numbers would break its type, so they stand beside it."""
        return "; ".join(
            f"{field.name}: {entry.text}"
            for field, entry in zip(self.printed_fields, row.entries, strict=True)
            if field.type == "number" and not entry.number and re.search(r"\w", entry.text)
        )


def _is_header_with_figures(row: Row) -> bool:
    return row.role == "heading" and any(entry.number for entry in row.entries)


def _value(entry: Entry, column: Column) -> str:
    if not column.numeric:
        return entry.text
    return entry.number.plain if entry.number else ""
