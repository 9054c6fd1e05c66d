"""Markdown and plain text: the tables are found first, and the rest is paragraphs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from repro.model.document import Grid, Line, TextBlock
from repro.read.text.aligned import aligned_tables
from repro.read.text.captions import add_captions
from repro.read.text.embedded_html import html_tables
from repro.read.text.found import TAKEN, Found, blanked, without
from repro.read.text.latex import latex_tables
from repro.read.text.lists import listed_tables
from repro.read.text.ruled import ruled_tables
from repro.read.text.tabbed import tabbed_tables

Finder = Callable[[list[Line]], Iterator[Found]]

FINDERS: tuple[Finder, ...] = (
    html_tables,
    latex_tables,
    tabbed_tables,
    ruled_tables,
    aligned_tables,
    listed_tables,
)
"""The plainest evidence comes first. Each finder sees only what the earlier ones left."""

SPACING = re.compile(r"^ {0,3}(?:> )+(?=\|)|&(?:nbsp|ensp|emsp);(?: ?&(?:nbsp|ensp|emsp);)+")
"""Markdown's marks for a quoted table and for a wide gap."""


def read_text(lines: list[Line]) -> list[TextBlock | Grid]:
    """`lines` are numbered consecutively, but need not start at 1."""
    if not lines:
        return []
    grids: list[Grid] = []
    laid_out = [_as_laid_out(line) for line in lines]
    for finder in FINDERS:
        tables = list(finder(laid_out))
        grids += [grid for table in tables for grid in table.grids]
        laid_out = without(laid_out, tables)
    return in_order([*grids, *_paragraphs(laid_out)])


def _as_laid_out(line: Line) -> Line:
    text = SPACING.sub(blanked, line.text)
    return line if text == line.text else replace(line, text=text)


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
