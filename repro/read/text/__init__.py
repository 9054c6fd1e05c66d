"""Markdown and plain text: the tables are found first, and the rest is paragraphs."""

from collections.abc import Callable, Iterator

from repro.model.document import Grid, Line, TextBlock
from repro.read.text.aligned import aligned_tables
from repro.read.text.captions import add_captions
from repro.read.text.embedded_html import html_tables
from repro.read.text.found import TAKEN, Found, without
from repro.read.text.latex import latex_tables
from repro.read.text.ruled import ruled_tables
from repro.read.text.tabbed import tabbed_tables

Finder = Callable[[list[Line]], Iterator[Found]]

FINDERS: tuple[Finder, ...] = (
    html_tables,
    latex_tables,
    tabbed_tables,
    ruled_tables,
    aligned_tables,
)
"""The plainest evidence comes first. Each finder sees only what the earlier ones left."""


def read_text(lines: list[Line]) -> list[TextBlock | Grid]:
    """`lines` are numbered consecutively, but need not start at 1."""
    if not lines:
        return []
    grids: list[Grid] = []
    for finder in FINDERS:
        tables = list(finder(lines))
        grids += [grid for table in tables for grid in table.grids]
        lines = without(lines, tables)
    return in_order([*grids, *_paragraphs(lines)])


def in_order(blocks: list[TextBlock | Grid]) -> list[TextBlock | Grid]:
    """The blocks by first line, each table with its caption."""
    blocks = sorted(blocks, key=_place)
    add_captions(blocks)
    return blocks


def _place(block: TextBlock | Grid) -> tuple[int, int]:
    return block.location.place if isinstance(block, Grid) else (block.lines[0].number, -1)


def _paragraphs(lines: list[Line]) -> Iterator[TextBlock]:
    paragraph: list[Line] = []
    for line in lines:
        if line.text.strip() and line.text != TAKEN:
            paragraph.append(line)
        elif paragraph:
            yield TextBlock(paragraph)
            paragraph = []
    if paragraph:
        yield TextBlock(paragraph)
