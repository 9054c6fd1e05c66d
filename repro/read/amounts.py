"""Amounts that are set across several cells, put back into one."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from repro.model.document import Cell, Grid
from repro.read.cells import is_figure

Rows = list[list[Cell]]

MAX_HEADER_ROWS = 12

WHOLE = re.compile(r"[-+−–]? ?[$£€]? ?[\d,]*[.·]?")
PART = re.compile(r"(?:[.·]\d+|[¼-¾⅐-⅞]|\d\d?/\d\d?)%?")
COUNT = re.compile(r"£? ?(\d[\d,]*)(?:[¼-¾⅐-⅞]|[ -]\d\d?/\d\d?)?")
NOTHING = re.compile(r"[-–—.… ]*")


@dataclass(frozen=True, slots=True)
class Measure:
    """Units that count on from each other. `most` bounds each column after the first."""

    heads: tuple[str, ...]
    most: tuple[int, ...]
    form: str
    title: str


MEASURES = (
    Measure(("£", "s", "d"), (19, 11), "£{} {}s. {}d.", "£"),
    Measure(("s", "d"), (11,), "{}s. {}d.", "£"),
    Measure(("ft", "ins?"), (11,), "{} ft. {} in.", "ft."),
)


def join_decimals(grid: Grid) -> None:
    """A web page lines figures up on their points by giving the decimals a column to themselves."""
    for index in reversed(range(max(map(len, grid.rows)) - 1)):
        if _are_whole_and_part([_texts(row, index, 2) for row in grid.rows]):
            grid.rows = [_joined(row, index, 2, _decimal) for row in grid.rows]


def _are_whole_and_part(pairs: list[list[str]]) -> bool:
    """The parts have no title of their own. With no title over both, the figures must show it."""
    split = [(whole, part) for whole, part in pairs if not NOTHING.fullmatch(part)]
    if len(split) < 2 or not all(WHOLE.fullmatch(whole) for whole, _ in split):
        return False
    if all(whole.endswith((".", "·")) and part.isdigit() for whole, part in split):
        return True
    if not all(PART.fullmatch(part) for _, part in split) or not any(whole for whole, _ in split):
        return False
    is_titled = re.search(r"[^\W\d_]", pairs[0][0]) is not None
    return is_titled or any(
        re.search("[$£€]", whole) or part[0] not in ".·" for whole, part in split
    )


def _decimal(texts: Sequence[str]) -> str:
    whole, part = texts
    if NOTHING.fullmatch(part):
        return whole
    return f"{whole} {part}".strip() if "/" in part else whole + part


def join_measures(grid: Grid) -> None:
    """Pounds, shillings and pence, or feet and inches: in a column each, or between two rules."""
    for measure in MEASURES:
        for head in range(min(len(grid.rows) - 1, MAX_HEADER_ROWS)):
            for index in reversed(range(len(grid.rows[head]))):
                for width in (len(measure.heads), 1):
                    if _is_measure(grid.rows, head, index, width, measure):
                        grid.rows = _in_one_column(grid.rows, head, index, width, measure)


def _is_measure(rows: Rows, head: int, index: int, width: int, measure: Measure) -> bool:
    titles = _texts(rows[head], index, width)
    heads = r"[_*. ]+".join(measure.heads)
    if not titles[0] or not re.fullmatch(rf"(?i)[_*]*{heads}[_*. ]*", " ".join(titles)):
        return False
    if any(any(_texts(row, index + 1, width - 1)) for row in rows[:head]):
        return False  # each has a title of its own, as a length in feet beside a width in inches
    lesser = [
        (COUNT.fullmatch(text), most)
        for row in rows[head + 1 :]
        for text, most in zip(_counts(_texts(row, index, width))[1:], measure.most, strict=False)
        if is_figure(text)
    ]
    return bool(lesser) and all(count and _whole(count) <= most for count, most in lesser)


def _counts(texts: Sequence[str]) -> Sequence[str]:
    return texts if len(texts) > 1 else texts[0].replace("£", "").split()


def _whole(count: re.Match[str]) -> int:
    return int(count[1].replace(",", ""))


def _in_one_column(rows: Rows, head: int, index: int, width: int, measure: Measure) -> Rows:
    def amount(texts: Sequence[str]) -> str:
        counts = _counts(texts)
        if len(counts) != len(measure.heads) or not any(map(COUNT.fullmatch, counts)):
            return " ".join(texts).strip()
        return measure.form.format(
            *("0" if NOTHING.fullmatch(c) else c.lstrip("£ ") for c in counts)
        )

    return [
        _joined(row, index, width, (lambda _: measure.title) if at == head else amount)
        for at, row in enumerate(rows)
    ]


def _texts(row: list[Cell], index: int, width: int) -> list[str]:
    texts = [cell.text for cell in row[index : index + width]]
    return texts + [""] * (width - len(texts))


def _joined(
    row: list[Cell], index: int, width: int, write: Callable[[Sequence[str]], str]
) -> list[Cell]:
    """The row with `width` cells as one. A cell that spanned them spans that many fewer."""
    cells, texts = row[index : index + width], _texts(row, index, width)
    if not cells:
        return row
    first = next((cell for cell in cells if cell.text), cells[0])
    printed, text = " ".join(filter(None, texts)), write(texts)
    cell = replace(
        first,
        text=text,
        original=None if text.replace(" ", "") == printed.replace(" ", "") else printed,
        span=max(1, cells[0].span - width + 1),
    )
    before = [
        replace(each, span=max(index - at + 1, each.span - width + 1))
        if at + each.span > index + 1
        else each
        for at, each in enumerate(row[:index])
    ]
    return [*before, cell, *row[index + width :]]
