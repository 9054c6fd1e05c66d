"""A word that stands in a column of figures is most likely a figure too."""

import re
from dataclasses import replace

from repro.read.scan.image.phrases import Leaf
from repro.read.scan.ocr.figures import FIGURE
from repro.read.scan.ocr.words import read_as_figure
from repro.read.scan.sheet import Word

NEIGHBOUR_REACH = 9  # type sizes, up and down
FEWEST_NEIGHBOURS = 3
CONVINCED = 0.97  # a letter that was read as surely as this stays a letter
GUESSED = 0.6  # the most confidence that a reading which rests on its neighbours can have

NEAR_FIGURE = re.compile(r"-?\$?[\d.,·:SsGCcOoIilTZzBbgq/]{2,}")
FRACTION = re.compile(r"\d+/\d+|\d+(:\d+)+")


def with_figures_restored(words: list[Word], leaf: Leaf) -> list[Word]:
    """Worn digits are read as the letters they resemble: `S6800`, `C.006`, `9.5/0`."""
    restored = list(words)
    for n, word in enumerate(words):
        if _is_suspect(word) and _stands_among_figures(word, words, leaf.size):
            text, probability = next(iter(read_as_figure(leaf, word).items()), ("", 0.0))
            if FIGURE.fullmatch(text):
                confidence = min(probability, GUESSED)
                restored[n] = replace(
                    word, text=text, confidence=confidence, first_reading=word.text
                )
    return restored


def _is_suspect(word: Word) -> bool:
    text = word.text
    if FIGURE.fullmatch(text) or FRACTION.fullmatch(text) or not NEAR_FIGURE.fullmatch(text):
        return False
    return bool(re.search(r"\d", text)) and ("/" in text or (word.confidence or 0) < CONVINCED)


def _stands_among_figures(word: Word, words: list[Word], size: float) -> bool:
    column = [
        other
        for other in words
        if other.left < word.centre < other.right
        and 0 < abs(other.middle - word.middle) < NEIGHBOUR_REACH * size
    ]
    alike = sum(
        bool(FIGURE.fullmatch(other.text)) and abs(len(other.text) - len(word.text)) < 2
        for other in column
    )
    return alike >= max(FEWEST_NEIGHBOURS, len(column) / 2)
