"""The words and rules of a born-digital PDF page."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from repro.model.location import Box
from repro.read.scan.sheet import IDENTITY, LEADER, Sheet, Word, merged, moved, quarter_turns

WORD_GAP = 0.17  # of the font size
CAPITAL_TOP, BASELINE = 0.12, 0.87  # of a character's box, from its top
THICKEST_RULE = 3.0  # points
SHORTEST_RULE = 4.0
MOST_GARBLED = 0.1  # the share of characters without a meaning from which text is not believed

UNMAPPED = re.compile(r"\(cid:\d+\)|[\ue000-\uf8ff\ufffd\x00-\x08\x0e-\x1f]")
DOTS = re.compile(r"[.…·_]")
MINUS = re.compile(r"^[−–‐‑‒­](?=[$£€]?\.?\d)")


def read_text_page(page: Any) -> list[Sheet] | None:
    """A sheet for each direction in which a pdfplumber page's text runs. None if it is garbled."""
    left, top = _displayed_corner(page)
    by_turns: dict[int, list[Word]] = defaultdict(list)
    for character in page.chars:
        x, y = character["matrix"][:2]
        turns = round(math.atan2(y, x) / (math.pi / 2)) % 4
        box = moved(_box(character, left, top), quarter_turns(turns))
        by_turns[turns].append(Word(character["text"], *box))
    characters = [character for group in by_turns.values() for character in group]
    garbled = sum(bool(UNMAPPED.match(character.text)) for character in characters)
    if garbled > MOST_GARBLED * len(characters):
        return None
    rules = list(_rules(page, left, top))
    return [
        Sheet(
            _words(group),
            [moved(rule, quarter_turns(turns)) for rule in rules],
            quarter_turns(-turns),
        )
        for turns, group in sorted(by_turns.items())
    ]


def _displayed_corner(page: Any) -> tuple[float, float]:
    """The top left of what a viewer shows, which is the crop box, turned."""
    media, crop = (moved(box, IDENTITY) for box in (page.page_obj.mediabox, page.page_obj.cropbox))
    # Clockwise from the left edge, as the page is before it is turned.
    insets = [crop[0] - media[0], media[3] - crop[3], media[2] - crop[2], crop[1] - media[1]]
    turns = page.rotation // 90
    left, top = (max(0.0, insets[(edge - turns) % 4]) for edge in (0, 1))
    return page.mediabox[0] + left, page.mediabox[1] + top


def _box(item: dict[str, Any], left: float, top: float) -> Box:
    return item["x0"] - left, item["top"] - top, item["x1"] - left, item["bottom"] - top


def _rules(page: Any, left: float, top: float) -> Iterator[Box]:
    """Lines, thin rectangles and the edges of outlined ones. A shaded cell has no rules."""
    for shape in page.lines + page.rects:
        x0, y0, x1, y1 = box = _box(shape, left, top)
        short, long = sorted((x1 - x0, y1 - y0))
        if short <= THICKEST_RULE and long >= SHORTEST_RULE:
            yield box
        elif shape["object_type"] == "rect" and shape["stroke"]:
            yield from ((x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1))


def _words(characters: list[Word]) -> list[Word]:
    """Characters come in the order of drawing, which within a word is that of reading."""
    runs: list[list[Word]] = [[]]
    seen = set()
    for character in characters:
        key = character.text, round(character.left), round(character.top)
        if key in seen:  # bold is sometimes made by printing twice
            continue
        seen.add(key)
        if character.text.isspace() or (runs[-1] and not _follows(runs[-1][-1], character)):
            runs.append([])
        if character.text.strip():
            runs[-1].append(character)
    words = _with_leaders([part for run in runs for part in _split_at_dots(run)])
    return [
        replace(
            word, top=word.top + CAPITAL_TOP * word.height, bottom=word.top + BASELINE * word.height
        )
        for word in words
    ]


def _follows(before: Word, character: Word) -> bool:
    size = max(before.height, character.height)
    gap = character.left - before.right
    return -0.5 * size < gap < WORD_GAP * size and abs(character.bottom - before.bottom) < size / 5


def _split_at_dots(run: list[Word]) -> Iterator[Word]:
    shape = "".join("." if DOTS.fullmatch(c.text) else "x" for c in run)
    for match in re.finditer(r"\.{3,}|(?:x|\.(?!\.\.))+", shape):
        part = run[match.start() : match.end()]
        yield merged(part, _plain("".join(character.text for character in part)))


def _plain(text: str) -> str:
    """A sign that a font gives no name to can only be a minus, directly before a number."""
    text = re.sub(rf"^(?:{UNMAPPED.pattern})(?=\.?\d[\d.,]*$)", "-", text)
    text = MINUS.sub("-", UNMAPPED.sub("\ufffd", text))
    text = re.sub(r"(?<=\d)[·∙](?=\d)", ".", text)
    return re.sub(r"[ﬀ-ﬆ]", lambda match: unicodedata.normalize("NFKC", match[0]), text)


def _with_leaders(words: list[Word]) -> list[Word]:
    joined: list[Word] = []
    for word in words:
        if re.fullmatch(r"[.…·]+", word.text):
            last = joined[-1] if joined else word
            if last.text in (".", LEADER) and 0 <= word.left - last.right < word.height:
                word = merged([joined.pop(), word], LEADER)
            elif word.text != ".":
                word = replace(word, text=LEADER)
        joined.append(word)
    return joined
