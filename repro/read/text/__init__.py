"""Markdown and plain text: the tables are found first, and the rest is paragraphs."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from repro.model.document import Grid, Line, TextBlock
from repro.read.text.captions import add_captions
from repro.read.text.found import Found
from repro.read.text.tabbed import tabbed_tables

Finder = Callable[[list[Line]], Iterator[Found]]

FINDERS: tuple[Finder, ...] = (tabbed_tables,)
"""The plainest evidence comes first. Each finder sees only what the earlier ones left."""

TAKEN = "\x00"
"""Stands for a line of a table already found, so that no other table reaches across it."""


def read_text(lines: list[Line]) -> list[TextBlock | Grid]:
    """`lines` are numbered consecutively, but need not start at 1."""
    remaining = list(lines)
    grids: list[Grid] = []
    for finder in FINDERS:
        for found in list(finder(remaining)):
            grids += found.grids
            _take(remaining, found)
    return in_order([*grids, *_paragraphs(remaining)])


def in_order(blocks: list[TextBlock | Grid]) -> list[TextBlock | Grid]:
    """The blocks by first line, each table with its caption."""
    blocks = sorted(blocks, key=_place)
    add_captions(blocks)
    return blocks


def _place(block: TextBlock | Grid) -> tuple[int, int]:
    return block.location.place if isinstance(block, Grid) else (block.lines[0].number, -1)


def _take(lines: list[Line], found: Found) -> None:
    """Blank a table out, leaving any text beside its markup in its own columns."""
    for number in range(found.first, found.last + 1):
        index = number - lines[0].number
        text = lines[index].text
        start = found.start if number == found.first else 0
        end = found.end if number == found.last and found.end is not None else len(text)
        rest = text[:start] + " " * (end - start) + text[end:]
        lines[index] = replace(lines[index], text=rest if rest.strip() else TAKEN)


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
