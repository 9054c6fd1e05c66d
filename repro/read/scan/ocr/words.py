"""Read a phrase and split it into words.

The recogniser knows the shapes of glyphs and is careless of small marks, so the ink has the last
word on spaces, points, signs and exponents. Lengths are in the type size of the line.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from repro.read.scan.image.paper import Array
from repro.read.scan.image.phrases import Leaf, Phrase
from repro.read.scan.ocr import figures
from repro.read.scan.ocr.marks import Blob, blobs_of, mend_marks, raised_digits
from repro.read.scan.ocr.recogniser import Character, recognise
from repro.read.scan.sheet import Word

SURE = 0.97  # a number that was read less surely is read again, alone
LEGIBLE = 0.55  # the mean probability under which a phrase is a drawing or dirt
PROSE_LENGTH = 14
PROSE_STRETCH = 0.72
ALWAYS_A_SPACE = 1.0
NEVER_A_SPACE = 0.2


@dataclass(slots=True)
class _Token:
    blobs: list[Blob]
    characters: list[Character]

    @property
    def text(self) -> str:
        return "".join(character.text for character in self.characters)


def characters_of(leaf: Leaf, phrase: Phrase) -> list[Character]:
    """The recogniser's reading, placed on the leaf."""
    left, _, right, _ = leaf.pieces.box(phrase.members)
    stretch = PROSE_STRETCH if right - left > PROSE_LENGTH * phrase.size else 1.0
    reading = recognise(leaf.crop(phrase.members, phrase.top, phrase.bottom), stretch)
    start = left - round(leaf.size / 2)
    return [replace(character, x=character.x + start) for character in reading.characters()]


def read_phrase(leaf: Leaf, phrase: Phrase) -> list[Word]:
    blobs = blobs_of(leaf.pieces, phrase.members)
    if len(blobs) == 1 and blobs[0].is_dash(phrase.size):
        return [Word("-", blobs[0].left, phrase.top, blobs[0].right, phrase.bottom)]
    characters = characters_of(leaf, phrase)
    if not characters or np.mean([c.probability for c in characters]) < LEGIBLE:
        # A lone digit gives the recogniser too little to go on, until it is told to expect one.
        guess = _second_look(leaf, blobs, phrase.size, figures.GLANCES) if len(blobs) < 8 else {}
        text, probability = next(iter(guess.items()), ("", 0.0))
        if probability < 0.3 or not figures.FIGURE.fullmatch(text):
            return []
        return [Word(text, *leaf.pieces.box(phrase.members), probability)]
    words = (_word(leaf, token, phrase) for token in _tokens(blobs, characters, phrase.size))
    return [word for word in words if word.text]


def reread(leaf: Leaf, word: Word) -> figures.Candidates:
    """Everything that a number on the leaf might be, after a close look."""
    for phrase in leaf.phrases:
        if phrase.top < word.bottom and word.top < phrase.bottom:
            pieces, members = leaf.pieces, phrase.members
            x, y = pieces.centre[members], pieces.middle[members]
            inside = (x > word.left) & (x < word.right) & (y >= word.top) & (y <= word.bottom)
            if inside.any() and word.top < (phrase.top + phrase.bottom) / 2 < word.bottom:
                blobs = blobs_of(pieces, members[inside])
                return _second_look(leaf, blobs, phrase.size, figures.SCRUTINY)
    return {}


def _tokens(blobs: list[Blob], characters: list[Character], size: float) -> list[_Token]:
    gaps = [after.left - before.right for before, after in pairwise(blobs)]
    places = np.array([(before.right + after.left) / 2 for before, after in pairwise(blobs)])
    usual = float(np.median(gaps)) if gaps else 0.0
    cuts = {
        n
        for n, gap in enumerate(gaps)
        if gap > ALWAYS_A_SPACE * size or gap > max(0.42 * size, 3 * usual + 0.1 * size)
    }
    for before, space, after in zip(characters, characters[1:], characters[2:], strict=False):
        between = np.flatnonzero((places > before.x - size / 4) & (places < after.x + size / 4))
        if space.text == " " and len(between):
            widest = int(max(between, key=lambda n: gaps[n] - 0.1 * abs(places[n] - space.x)))
            if gaps[widest] > max(NEVER_A_SPACE * size, 1.3 * usual if len(gaps) > 3 else 0):
                cuts.add(widest)
    ends = sorted(cuts)
    starts = [0, *(n + 1 for n in ends), len(blobs)]
    tokens = [_Token(blobs[start:end], []) for start, end in pairwise(starts)]
    for character in characters:
        if character.text != " ":
            tokens[int(np.searchsorted(places[ends], character.x))].characters.append(character)
    joined = tokens[:1]
    for token in tokens[1:]:
        if _is_one_number(joined[-1], token, size):
            joined[-1].blobs += token.blobs
            joined[-1].characters += token.characters
        else:
            joined.append(token)
    return joined


def _is_one_number(first: _Token, second: _Token, size: float) -> bool:
    """A typewriter gives a point or a 1 as much room as any letter, which looks like a space."""
    gap = second.blobs[0].left - first.blobs[-1].right
    if gap > 0.9 * size or not re.fullmatch(r"[-$(]*[\d.,·]*", first.text):
        return False
    if second.blobs[0].is_dot(size) and len(second.blobs) > 1 and first.text[-1:].isdigit():
        other_side = second.blobs[1].left - second.blobs[0].right
        return bool(re.match(r"[.,·]?\d", second.text)) and gap < other_side + 0.3 * size
    if first.blobs[-1].is_dot(size) and second.text[:1].isdigit():
        other_side = first.blobs[-1].left - first.blobs[-2].right if first.blobs[1:] else gap
        return gap < other_side + 0.3 * size and "." not in first.text[:-1]
    return False


def _word(leaf: Leaf, token: _Token, phrase: Phrase) -> Word:
    size, text, first_reading = phrase.size, token.text, None
    confidence = min((character.probability for character in token.characters), default=0.0)
    exponent = raised_digits(token.blobs, token.characters, size)
    figure = figures.as_figure(re.sub(r"(?<=\d)[-·:'](?=\d)|^·", ".", text).lstrip("~=_—"))
    if exponent:
        text = f"{text[:-exponent]}^{text[-exponent:]}"
    elif figure or (not text and any(blob.height > 0.7 * size for blob in token.blobs)):
        text = mend_marks(figures.as_figure(text) or text, token.blobs, size)
        if sum(blob.is_dot(size) for blob in token.blobs) == text.count(".") == 1:
            digits = [c.probability for c in token.characters if c.text.isalnum()]
            confidence = min(digits, default=confidence)  # the ink vouches for the point
        glyphs = sum(blob.height > 0.5 * size for blob in token.blobs)
        is_unsure = confidence < SURE or glyphs > sum(map(str.isalnum, text)) + ("$" in text)
        if is_unsure and (not text or figures.FIGURE.fullmatch(text)):
            guess = _second_look(leaf, token.blobs, size, figures.GLANCES)
            best, probability = next(iter(guess.items()), (text, 0.0))
            if best != text and figures.FIGURE.fullmatch(best) and probability > confidence / 2:
                text, first_reading = best, text or None
            confidence = guess.get(text, 0.0)
    text = text.replace("²", "^2").replace("³", "^3")
    left, top, right, bottom = leaf.pieces.box(_members(token.blobs))
    if bottom - top < 0.85 * size:  # small letters and signs are as high as their line
        is_mark = bottom - top < 0.5 * size
        base = phrase.bottom if is_mark else bottom
        top, bottom = round(min(top, base - size)), round(max(bottom, base))
    return Word(text, left, top, right, bottom, round(confidence, 4), first_reading)


def _second_look(
    leaf: Leaf, blobs: list[Blob], size: float, views: Sequence[tuple[float, float]]
) -> figures.Candidates:
    members = _members(blobs)
    _, top, _, bottom = leaf.pieces.box(members)
    spare = max(0.0, size - (bottom - top)) / 2
    strips = [
        (leaf.crop(members, top - spare, bottom + spare, margin), stretch)
        for margin, stretch in views
    ]
    mended: figures.Candidates = defaultdict(float)
    for text, probability in figures.weigh(strips).items():
        mended[mend_marks(text, blobs, size)] += probability
    return figures.ranked(mended)


def _members(blobs: list[Blob]) -> Array:
    return np.array([member for blob in blobs for member in blob.members])
