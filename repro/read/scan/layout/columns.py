"""Where the columns of a table part, and which words go in which. Lengths are in type sizes."""

from bisect import bisect
from itertools import pairwise

import numpy as np

from repro.read.scan.layout.rows import NOTHING, Cells, Row, Segment
from repro.read.scan.sheet import is_numeric

SLACK = 0.2  # by which a word may jut over a parting
STEPS_PER_SIZE = 8
CROSSING_WEIGHT = 2.0  # a row that runs over a parting outweighs this many that stop at it


def partings(body: list[Row], size: float) -> list[float]:
    """The places between columns: each lies in the gaps of many rows and cuts through few."""
    rows = [row for row in body if len(row.segments) > 1 or row.segments[0].is_amount]
    origin, step = min(row.box[0] for row in body) - size, size / STEPS_PER_SIZE
    width = int((max(row.box[2] for row in body) + size - origin) / step) + 2

    def span(left: float, right: float) -> slice:
        return slice(int((left - origin) / step), int((right - origin) / step) + 1)

    slack = SLACK * size
    crossing, ink = np.zeros(width), np.zeros(width)
    gaps = []
    for row in rows:
        for segment in row.segments:
            ink[span(segment.left, segment.right)] += 1
            for part in _unbreakable(segment):
                crossing[span(part.left + slack, max(part.left + slack, part.right - slack))] += 1
                if part.left > segment.left and is_numeric(part.text):
                    before = segment.words[segment.words.index(part.words[0]) - 1]
                    if is_numeric(before.text):
                        gaps.append(span(before.right - slack, part.left + slack))
        gaps += [span(a.right - slack, b.left + slack) for a, b in pairwise(row.segments)]

    found = []
    while gaps:
        support = np.zeros(width)
        for gap in gaps:
            support[gap] += 1
        score = np.where(support > 0, support - CROSSING_WEIGHT * crossing - ink / 1000, -1)
        if score.max() <= 0.5:
            break
        best = np.flatnonzero(score == score.max())
        best = np.split(best, np.flatnonzero(np.diff(best) > 1) + 1)[-1]
        place = int(best[len(best) // 2])
        found.append(origin + (place + 0.5) * step)
        gaps = [gap for gap in gaps if not gap.start <= place < gap.stop]
    return sorted(found + _staggered(rows, sorted(found), size))


def _unbreakable(segment: Segment) -> list[Segment]:
    """A column may start at a number one space away, but not in the midst of words."""
    parts = [Segment(segment.words[:1])]
    for before, word in pairwise(segment.words):
        if is_numeric(word.text) and (is_numeric(before.text) or word is segment.words[-1]):
            parts.append(Segment([word]))
        else:
            parts[-1].words.append(word)
    return parts


def _staggered(rows: list[Row], found: list[float], size: float) -> list[float]:
    """Partings between figures that never share a row, as items and their subtotals do not."""
    figures = sorted(
        (segment for row in rows for segment in row.segments[1:] if segment.is_amount),
        key=lambda segment: segment.left,
    )
    more, reach = [], figures[0].right if figures else 0.0
    for segment in figures:
        if segment.left - reach > size / 2 and bisect(found, reach - size) == bisect(
            found, segment.left + size / 2
        ):
            more.append((reach + segment.left) / 2)
        reach = max(reach, segment.right)
    return more


def cells_of(row: Row, places: list[float], size: float) -> Cells:
    """The words of each column. A run of words that spans columns stays in the first."""
    cells: Cells = [[] for _ in range(len(places) + 1)]
    for segment in row.segments:
        column = bisect(places, segment.words[0].centre)
        for before, word in zip([None, *segment.words], segment.words, strict=False):
            if before and (own := bisect(places, word.centre)) != column:
                is_value = is_numeric(word.text) or NOTHING.fullmatch(word.text)
                is_clear = before.right - size / 2 < places[own - 1] < word.left + size / 2
                if is_clear and (is_value or is_numeric(before.text) or len(row.segments) > 2):
                    column = own
            cells[column].append(word)
    return cells
