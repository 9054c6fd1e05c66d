"""Vertical rules typed as colons or exclamation marks, since typewriters had no bar."""

import re
from collections import Counter
from itertools import groupby

from repro.read.cells import is_figure

MIN_LINES = 3
ALIGNED_SHARE = 0.6

MARK = re.compile(r"[:!]")
FREE_MARK = re.compile(r"(?<![^\s=_-])[:!](?![^\s=_-])")
STROKE = re.compile(r"[-=_\s]{4,}")


def with_colon_rules(texts: list[str]) -> list[str]:
    """The same lines, with a bar for each mark that is a rule and not punctuation or a ratio."""
    ruled: list[str] = []
    for is_marked, group in groupby(texts, key=_may_be_ruled):
        run = list(group)
        ruled += _with_bars(run) if is_marked and sum(":" in t or "!" in t for t in run) else run
    return ruled


def _may_be_ruled(text: str) -> bool:
    return "|" not in text and bool(MARK.search(text) or STROKE.fullmatch(text) or not text)


def _with_bars(run: list[str]) -> list[str]:
    marked = [text for text in run if MARK.search(text)]
    if len(marked) < MIN_LINES:
        return run
    counts = Counter(mark.start() for text in marked for mark in MARK.finditer(text))
    free = {mark.start() for text in marked for mark in FREE_MARK.finditer(text)}
    aligned = {place for place in free if counts[place] >= ALIGNED_SHARE * len(marked)}
    has_stroke = any(text.strip() and STROKE.fullmatch(MARK.sub("-", text)) for text in run)
    if len(aligned) + has_stroke < 2 and sum(map(_parts_figures, marked)) * 2 <= len(marked):
        return run
    return [
        MARK.sub(lambda mark: "|" if mark.start() in aligned else mark[0], FREE_MARK.sub("|", text))
        for text in run
    ]


def _parts_figures(text: str) -> bool:
    parts = [part.strip() for part in FREE_MARK.split(text) if part.strip()]
    return len(parts) > 2 and all(map(is_figure, parts[1:]))
