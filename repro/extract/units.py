"""Units as typists wrote them: `lbs. per sq. ft.`, `INCH-Lb.`, `P.S.I.`, `in.^4`.

They only have to be recognised and compared here, quickly. Studies do real unit algebra.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from repro.extract.markup import BLANK, GAP

# name: (spellings, dimension, size in feet, pounds, seconds or cents)
_BASES = {
    "in": (r"inch(?:es)?|ins?", "length", 1 / 12),
    "ft": (r"feet|foot|ft", "length", 1.0),
    "yd": (r"yards?|yds?", "length", 3.0),
    "mile": (r"miles?", "length", 5280.0),
    "mm": (r"mm", "length", 1 / 304.8),
    "cm": (r"cms?", "length", 1 / 30.48),
    "km": (r"kms?", "length", 1000 / 0.3048),
    "m": (r"met(?:er|re)s?|(?-i:m)", "length", 1 / 0.3048),
    "lb": (r"pounds?|lbs?", "force", 1.0),
    "kip": (r"kips?|k(?=[-/.]? ?(?:ft|in)\b)|(?:(?<=ft[-.])|(?<=in[-.])|(?<='))k", "force", 1000.0),
    "ton": (r"tons?", "force", 2000.0),
    "cwt": (r"cwts?", "force", 112.0),
    "tonne": (r"tonnes?|(?-i:t)(?=[-./]m\b)", "force", 2204.62),
    "kg": (r"kgs?|kilos?", "force", 2.20462),
    "s": (r"seconds?|secs?", "time", 1.0),
    "min": (r"minutes?|mins?", "time", 60.0),
    "hr": (r"hours?|hrs?", "time", 3600.0),
    "day": (r"days?", "time", 86400.0),
    "gal": (r"(?:(?:u\. ?s\.|imp\.|imperial) )?(?:gallons?|gall?s?)", "gallon", 1.0),
    "bbl": (r"barrels?|bbls?", "barrel", 1.0),
    "acre": (r"acres?", "land", 1.0),
    "hp": (r"horse[- ]?power|h\. ?p|hp", "power", 1.0),
    "thousand": (r"thousands?", "number", 1e3),
    "lakh": (r"lakhs?", "number", 1e5),
    "million": (r"millions?", "number", 1e6),
    "ct": (r"cents?|cts?", "money", 1.0),
    "$": (r"dollars?", "money", 100.0),
    "deg": (r"degrees?|deg", "angle", 1.0),
}
_COMPOUNDS = {
    "psi": {"lb": 1, "in": -2},
    "ksi": {"kip": 1, "in": -2},
    "psf": {"lb": 1, "ft": -2},
    "pcf": {"lb": 1, "ft": -3},
    "plf": {"lb": 1, "ft": -1},
    "mgd": {"million": 1, "gal": 1, "day": -1},
    "cfs": {"ft": 3, "s": -1},
}
_MARKS = {"#": "lb", '"': "in", "''": "in", "'": "ft", "°": "deg"}
_POWERS = {"²": 2, "³": 3, "⁴": 4}
MOST_PARTS = 4

_SPELLINGS = "|".join(f"(?P<u{i}>{base[0]})" for i, base in enumerate(_BASES.values()))
_ACRONYMS = "|".join(r"\.? ?".join(name) for name in _COMPOUNDS)
_SPACE = rf"(?:{BLANK}|{GAP}){{0,24}}"
_PART = re.compile(
    rf"{_SPACE}(?:(?P<per>/|per\b){_SPACE}|(?P<hyphen>-){BLANK}{{0,8}})?"
    rf"(?:(?P<prefix>square|cubic|lineal|linear|sq|cub?|lin|□)\.?{BLANK}{{0,8}})?"
    rf"(?:(?P<mark>''|[\"'#°])|(?:(?P<acronym>{_ACRONYMS})|{_SPELLINGS})"
    r"(?:(?![a-z_])|(?=(?:lbs?|ft)\b)))"
    rf"(?P<stop>\.(?!\d))?(?:{BLANK}{{0,3}}(?P<power>[²³⁴]|(?<=m)[234]\b|\^[234]|\^\{{{BLANK}*[234]\}}))?",
    re.IGNORECASE,
)
_PERCENT = re.compile(rf"{_SPACE}(?:%|per ?cent\b\.?)", re.IGNORECASE)
_PREPOSITION = re.compile(
    rf"{BLANK}+(?:(?:the|which|an?|this|that|each|all|both|place|order|fig|table)\b|\d)", re.I
)


@dataclass(frozen=True, slots=True)
class Unit:
    """Base units with their powers, such as `(("lb", 1), ("in", -2))`."""

    parts: tuple[tuple[str, int], ...]

    @property
    def size(self) -> float:
        size = 1.0
        for name, power in self.parts:
            size *= _BASES[name][2] ** power
        return size

    @property
    def dimension(self) -> frozenset[tuple[str, int]]:
        powers: Counter[str] = Counter()
        for name, power in self.parts:
            powers[_BASES[name][1]] += power
        return frozenset((name, power) for name, power in powers.items() if power)

    def __str__(self) -> str:
        for name, parts in _COMPOUNDS.items():
            if dict(self.parts) == parts and name != "plf":
                return name
        ordered = sorted(self.parts, key=lambda part: list(_BASES).index(part[0]))
        above = "-".join(_with_power(name, power) for name, power in ordered if power > 0)
        return "/".join([above, *(_with_power(n, -p) for n, p in ordered if p < 0)])


def _with_power(name: str, power: int) -> str:
    prefix = {1: "", 2: "sq ", 3: "cu "}.get(power)
    return f"{name}^{power}" if prefix is None else prefix + name


def scan_unit(text: str, start: int) -> tuple[str, int]:
    """The name of the unit written at `start`, and where it ends. Empty if there is none."""
    if percent := _PERCENT.match(text, start):
        return "%", percent.end()
    parts: list[tuple[str, int]] = []
    end = start
    while len(parts) < MOST_PARTS and (match := _PART.match(text, end)):
        found = _parts_of(match, is_first=not parts)
        if not found:
            break
        parts += found
        end = match.end()
    return (str(Unit(tuple(parts))) if parts else ""), end


def _parts_of(match: re.Match[str], is_first: bool) -> list[tuple[str, int]]:
    is_stray_mark = match["mark"] and not (is_first or match["mark"] == "#" or match["prefix"])
    if (is_first and match["per"]) or is_stray_mark:
        return []
    sign = -1 if match["per"] else 1
    if match["acronym"]:
        compound = _COMPOUNDS[re.sub(r"\W", "", match["acronym"]).lower()]
        return [(name, power * sign) for name, power in compound.items()]
    name = _MARKS.get(match["mark"]) or next(n for i, n in enumerate(_BASES) if match[f"u{i}"])
    is_bare = not (match["stop"] or match["prefix"] or match["per"] or match["hyphen"])
    is_word = is_bare and name == "in" and match[0].lower().endswith("in")
    if is_word and (not is_first or _PREPOSITION.match(match.string, match.end())):
        return []
    power = {"sq": 2, "□": 2, "cu": 3}.get((match["prefix"] or "")[:2].lower(), 1)
    if match["power"]:
        power = _POWERS.get(match["power"]) or int(re.sub(r"\D", "", match["power"]))
    return [(name, power * sign)]


@lru_cache(maxsize=512)
def unit_named(name: str) -> Unit | None:
    """The unit that `scan_unit` gave this name, or None."""
    if name.partition("/")[0] == "$":
        return Unit((("$", 1),))
    parts: list[tuple[str, int]] = []
    end = 0
    spelled = re.sub(r"(?<=/)s\b", "sec", name)
    while match := _PART.match(spelled, end):
        parts += _parts_of(match, is_first=not parts)
        end = match.end()
    return Unit(tuple(parts)) if parts and end == len(spelled) else None


def conversion(source: str, target: str) -> float | None:
    """What a figure in one unit is multiplied by to be in another of the same dimension."""
    first, second = unit_named(source), unit_named(target)
    if first and second and first.dimension == second.dimension:
        return first.size / second.size
    return None


def units_clash(first: str, second: str) -> bool:
    """Forces are written with and without their `per foot`, so only plain mismatches count."""
    if not first or not second or first == second:
        return False
    units = unit_named(first), unit_named(second)
    if not (units[0] and units[1]):
        return True
    shorter, longer = sorted((units[0].parts, units[1].parts), key=len)
    is_length = shorter in ((("in", 1),), (("ft", 1),))
    return is_length or not set(shorter) <= set(longer)
