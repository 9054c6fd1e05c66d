"""Read a strip that is known to hold a number, and weigh everything that it might say."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from repro.read.scan.image.paper import Array
from repro.read.scan.ocr.recogniser import ALPHABET, recognise

Candidates = dict[str, float]
"""Readings with their probabilities, the likeliest first."""

LOOKALIKES = {"": "\0 ", "0": "0oO°", "1": "1Il|i!", ".": ".·", "-": "-—~", "$": "$"}
LOOKALIKES["7"] = "7/"  # without its bar
LOOKALIKES |= {digit: digit for digit in "2345689,"}
BEAM = 8
LEAST_PROBABILITY = 0.002

GLANCES = ((0.2, 1.0), (0.35, 1.35))
"""Margins and stretches at which a number is read when its first reading was unsure."""
SCRUTINY = (*GLANCES, (0.1, 0.8), (0.25, 1.7), (0.5, 1.1))
"""Those at which it is read when the arithmetic fails."""

_LETTERS_AS_DIGITS = str.maketrans(
    {letter: digit for digit in "01" for letter in LOOKALIKES[digit] if letter != "°"}
)
FIGURE = re.compile(r"-?\$?-?[\d.,]*\d[\d.,]*")


def as_figure(text: str) -> str | None:
    """`text` as digits if it is a number, though old-style figures were read as o and I."""
    digits = text.translate(_LETTERS_AS_DIGITS)
    has_evidence = re.search(r"\d|\$|[oO][.,][oOI]|I[.,][oO]", text)
    return digits if has_evidence and FIGURE.fullmatch(digits) else None


def may_be_figure(text: str) -> bool:
    """Digits and marks, with at most one character that is neither."""
    digits = len(re.findall(r"\d", text))
    strangers = re.findall(r"[^\d.,·:'°~=_—$-]", text)
    is_unit = bool(re.search(r"[^\d.,·]$|^[(#]|\d[x×+=]\d", text)) and bool(strangers)
    return (
        bool(as_figure(text))
        or (digits > 0 and not strangers)
        or (digits > 1 and len(strangers) == 1 and not is_unit)
    )


def weigh(
    strips: Sequence[tuple[Array, float]], like: str = "", is_figure: bool = False
) -> Candidates:
    """The mean probability of each reading over several strips, each with its stretch.

    A reading may have the characters of a number, and any others that `like` has. If the
    strip `is_figure`, what the recogniser gives to letters is shared out among the digits.
    """
    symbols, folding = _alphabet("".join(sorted(set(like) - set(LOOKALIKES))))
    total: Candidates = defaultdict(float)
    for strip, stretch in strips:
        frames = recognise(strip, stretch).frames @ folding
        if is_figure:
            digits = [symbol.isdigit() for symbol in symbols]
            shares = frames[:, digits] / (frames[:, digits].sum(axis=1, keepdims=True) + 1e-12)
            frames[:, digits] += shares * (1 - frames.sum(axis=1, keepdims=True)).clip(0)
        for text, probability in _beam_search(frames, symbols).items():
            total[text] += probability / len(strips)
    return ranked(total)


@cache
def _alphabet(extra: str) -> tuple[list[str], Array]:
    """The symbols, and the matrix that sums the recogniser's characters into them."""
    alike = {symbol: set(names) - set(extra) for symbol, names in LOOKALIKES.items()}
    alike |= {name: set("x×X") - set(extra) | {name} if name in "x×X" else {name} for name in extra}
    return list(alike), np.array(
        [[name in names for names in alike.values()] for name in ALPHABET], float
    )


def ranked(candidates: Candidates) -> Candidates:
    likely = [(text, round(p, 4)) for text, p in candidates.items() if p >= LEAST_PROBABILITY]
    return dict(sorted(likely, key=lambda item: (-item[1], item[0])))


def _beam_search(frames: Array, symbols: list[str]) -> Candidates:
    """Sum the paths through the frames that spell each text: a CTC prefix search."""
    beam = {("", ""): 1.0}  # by text so far and the symbol of the last frame
    for frame in frames:
        longer: dict[tuple[str, str], float] = defaultdict(float)
        for index in np.flatnonzero(frame > LEAST_PROBABILITY / 4):
            symbol = symbols[index]
            for (text, last), probability in beam.items():
                spelt = text if symbol == last else text + symbol
                longer[spelt, symbol] += probability * float(frame[index])
        beam = dict(sorted(longer.items(), key=lambda item: -item[1])[: 3 * BEAM])
    texts: Candidates = defaultdict(float)
    for (text, _), probability in beam.items():
        texts[text] += probability
    return texts
