"""Write what is stacked or raised on one line: `(a)/(b)` and `a^2`. Lengths are in type sizes."""

import re

from repro.model.location import Box
from repro.read.scan.sheet import LEADER, Word, is_level, merged

LONGEST_BAR = 45
BAR_REACH = 2.3  # from a bar to the middle of its numerator or denominator
NEIGHBOUR_REACH = 3.0  # from a bar to the sign beside it
SIMPLE_BAR = 2.2  # as long as that of 11/16

OPERATOR_AT_END = re.compile(r"[=+×÷(]$|^[x*-]$")
OPERATOR_AT_START = re.compile(r"[=+×÷)]|[x*-]$")
EXPONENT = re.compile(r"\d{1,2}([.,;)]*|=.*)")


def on_one_line(words: list[Word], rules: list[Box], size: float) -> list[Word]:
    """Small fractions first, since the 1 of 4½ is raised as an exponent is."""
    bars = sorted(filter(is_level, rules), key=lambda bar: bar[2] - bar[0])
    small = [bar for bar in bars if bar[2] - bar[0] < SIMPLE_BAR * size]
    large = [bar for bar in bars[len(small) :] if bar[2] - bar[0] < LONGEST_BAR * size]
    return _join_fractions(_join_exponents(_join_fractions(words, small, size), size), large, size)


def _join_exponents(words: list[Word], size: float) -> list[Word]:
    words = list(words)
    for raised in [word for word in words if EXPONENT.fullmatch(word.text)]:
        if any(_is_in_line(raised, other, size) for other in words if other is not raised):
            continue
        for n, base in enumerate(words):
            is_next = -0.25 * size < raised.left - base.right < 0.6 * size
            if is_next and re.search(r"[\w)\].]$", base.text) and _is_raised(raised, base, size):
                joined = merged([base, raised], f"{base.text}^{raised.text}")
                words[n] = _placed(joined, base.top, base.bottom)
                words = [word for word in words if word is not raised]
                break
    return words


def _is_in_line(word: Word, other: Word, size: float) -> bool:
    """Where lines are set close, a number of the line above is as high as an exponent."""
    gap = max(other.left - word.right, word.left - other.right)
    is_word = len(other.text) > 1 and other.text.isalpha()
    return is_word and gap < 1.3 * size and abs(other.middle - word.middle) < 0.3 * size


def _is_raised(word: Word, base: Word, size: float) -> bool:
    lift = base.bottom - word.bottom
    return 0.33 * base.height < lift < 1.25 * size and word.top < base.top - 0.08 * size


def _join_fractions(words: list[Word], bars: list[Box], size: float) -> list[Word]:
    """The rule over a total also has numbers above and below it, but no sign beside it."""
    for bar in bars:
        left, top, right, bottom = bar
        level = (top + bottom) / 2
        near = [word for word in words if abs(word.middle - level) < BAR_REACH * size]
        within = [word for word in near if left < word.centre < right and word.text != LEADER]
        over = _nearest_line([word for word in within if word.middle < level], level, size)
        under = _nearest_line([word for word in within if word.middle > level], level, size)
        juts = any(word.left < left - size or word.right > right + size for word in over + under)
        if not over or not under or juts:
            continue
        numerator, denominator = (" ".join(word.text for word in part) for part in (over, under))
        beside = [word for word in near if word not in within]
        sign = _sign_beside(bar, beside, level, size)
        if _is_simple(numerator, denominator) and right - left < SIMPLE_BAR * size:
            fraction = merged(over + under, f"{numerator}/{denominator}")
            middle = sign.middle if sign else level
            fraction = _placed(fraction, middle - size / 2, middle + size / 2)
        elif sign and "=" not in numerator + denominator and not _runs_on(under, beside, size):
            fraction = merged(over + under, f"({numerator})/({denominator})")
            fraction = _placed(fraction, sign.top, sign.bottom)
        else:
            continue
        words = [*(word for word in words if word not in over + under), fraction]
    return words


def _nearest_line(words: list[Word], level: float, size: float) -> list[Word]:
    nearest = min((abs(word.middle - level) for word in words), default=0.0)
    line = [word for word in words if abs(word.middle - level) < nearest + 0.6 * size]
    return sorted(line, key=lambda word: word.left)


def _sign_beside(bar: Box, words: list[Word], level: float, size: float) -> Word | None:
    """A typist may underline the numerator, so the sign may be level with that too."""
    line = [word for word in words if -1.1 * size < word.middle - level < 0.6 * size]
    if not any("=" in word.text for word in line):
        return None
    reach = NEIGHBOUR_REACH * size
    signs = [w for w in line if -size < bar[0] - w.right < reach and OPERATOR_AT_END.search(w.text)]
    signs += [
        w for w in line if -size < w.left - bar[2] < reach and OPERATOR_AT_START.match(w.text)
    ]
    return min(signs, key=lambda word: abs(word.middle - level), default=None)


def _runs_on(under: list[Word], others: list[Word], size: float) -> bool:
    """Whether the words under a rule end a line of their own, as `Total = 650` does."""
    first = under[0]
    return any(
        abs(word.middle - first.middle) < 0.35 * size
        and word.right <= first.left
        and (word.text.endswith("=") or "total" in word.text.lower())
        for word in others
    )


def _is_simple(numerator: str, denominator: str) -> bool:
    usual = denominator in {"2", "3", "4", "8", "16", "32", "64"}
    return usual and numerator.isdecimal() and int(numerator) < int(denominator)


def _placed(word: Word, top: float, bottom: float) -> Word:
    return Word(word.text, word.left, top, word.right, bottom, word.confidence)
