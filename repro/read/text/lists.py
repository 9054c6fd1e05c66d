"""Lists of amounts that end in a total, from OCR that kept no alignment."""

import re
from collections.abc import Iterator

from repro.model.document import Cell, Line
from repro.model.location import Location
from repro.read.cells import BARE_FIGURE, STROKE, cell_at, grid_of
from repro.read.text.found import Found
from repro.read.text.labels import TOTAL

MAX_LINE_LENGTH = 120
MAX_LABEL_WORDS = 14
MIN_ITEMS = 2

UNIT = r"[A-Za-z%¢#][A-Za-z./]{0,6}"
ITEM = re.compile(
    rf"\s*+(?:[-*•] ++)?(?P<label>[^=]*?)(?<!\s\s)[:,]?(?: [-–—])?(?<![^\s:])\s*+"
    rf"(?P<amount>(?:\\?[$£€] ?)?{BARE_FIGURE}(?P<unit>(?: {UNIT}){{0,3}}))\s*"
)
"""The shortest label that leaves an amount, perhaps with its unit, to end the line."""
OPEN_END = re.compile(r"(?i)(?:\b(?:at|of|by|to|is|are|was|were|be|and|no\.|fig\.)|[@x×+/(])\s*$")


def listed_tables(lines: list[Line]) -> Iterator[Found]:
    floor = 0
    for index, line in enumerate(lines):
        rule = index > 0 and STROKE.fullmatch(lines[index - 1].text.strip()) is not None
        if not (rule or TOTAL.match(line.text)) or not (total := _item(line)):
            continue
        items = list(_items_above(lines, index - rule, floor, total))[::-1]
        if len(items) >= MIN_ITEMS:
            rows = [_cells(*each) for each in [*items, (line, total)]]
            grid = grid_of(rows, ruled=[len(items)] * rule)
            yield Found(items[0][0].number, line.number, [grid])
            floor = index + 1


def _item(line: Line) -> re.Match[str] | None:
    item = ITEM.fullmatch(line.text) if len(line.text) <= MAX_LINE_LENGTH else None
    if not item or len(item["label"].split()) > MAX_LABEL_WORDS or OPEN_END.search(item["label"]):
        return None
    return item


def _items_above(
    lines: list[Line], end: int, floor: int, total: re.Match[str]
) -> Iterator[tuple[Line, re.Match[str]]]:
    """Nearest first. Single empty lines may part them, and all have the total's unit or none."""
    for index in range(end - 1, floor - 1, -1):
        if not lines[index].text.strip() and lines[index + 1].text.strip():
            continue
        item = _item(lines[index])
        if not item or not re.search(r"[^\W\d_]{2}", item["label"]) or TOTAL.match(item["label"]):
            return
        if _unit(item) not in ("", _unit(total)):
            return
        yield lines[index], item


def _unit(item: re.Match[str]) -> str:
    return re.sub(r"s?\b\.? *", "", item["unit"].lower())


def _cells(line: Line, item: re.Match[str]) -> list[Cell]:
    label = cell_at(item["label"], line.number, item.start("label"))
    amount = cell_at(item["amount"], line.number, item.start("amount"))
    return [label if label.text else Cell("", Location(line.number)), amount]
