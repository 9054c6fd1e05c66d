"""Pointers: how a study says where a number is printed."""

import re
from dataclasses import dataclass

from repro.study.formulas.functions import check_length
from repro.study.mistakes import Mistake, quoted

RANGE = r"\d{1,7}(?:-\d{1,7}(?:/\d{1,3})?)?"
RANGES = rf"{RANGE}(?:, ?{RANGE})*"
POINTER = re.compile(
    rf"(?P<lines>{RANGES})"
    rf"(?: col (?P<columns>-\d{{1,3}}|{RANGES}))?"
    r"(?: under (?P<heading>[^?]+)| (?P<before>[^?]*)\?(?P<after>[^?]*))?"
)
LAYOUT = re.compile(
    r"</?[a-z]+>|\\(?:text[a-z]*|math[a-z]+|left|right|q?quad|underline|(?:begin|end)\{\w+\})"
)
WORD = re.compile(r"[^\W\d_]+'?|\d|[=%]")
NTH = re.compile(r" ?#(-?[1-9]\d{0,2})\b")


@dataclass(frozen=True, slots=True)
class Pointer:
    """`nth` counts from 1, or back from -1. A pointer with no lines is a value not printed."""

    text: str
    lines: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()
    nth: int | None = None
    before: str = ""
    after: str = ""
    heading: str = ""

    @property
    def has_words(self) -> bool:
        return bool(self.before or self.after)

    @property
    def length(self) -> int:
        return max(len(self.lines), 1) * max(len(self.columns), 1)


def parse_pointers(written: object) -> tuple[Pointer, ...]:
    """One pointer or a list of them."""
    entries = written if isinstance(written, list) else [written]
    check_length(len(entries))
    pointers = tuple(_parse_pointer(entry) for entry in entries)
    check_length(sum(pointer.length for pointer in pointers))
    return pointers


def _parse_pointer(written: object) -> Pointer:
    text = " ".join(str(written).split())
    if text == "-":
        return Pointer(text)
    nth = NTH.search(text)
    match = POINTER.fullmatch(NTH.sub("", text, count=1))
    if not match:
        raise Mistake(
            f"cannot read the pointer {quoted(text)}. "
            'Write it like 280, "280 #2", "250 E = ?" or "598-607 col 5".'
        )
    return Pointer(
        text,
        _expanded(match["lines"]),
        _expanded(match["columns"]) if match["columns"] else (),
        int(nth[1]) if nth else None,
        *(essence(match[part] or "") for part in ("before", "after", "heading")),
    )


def _expanded(ranges: str) -> tuple[int, ...]:
    if ranges.startswith("-"):
        return (int(ranges),)
    numbers: list[int] = []
    for part in ranges.split(","):
        span, _, stride = part.partition("/")
        first, last = int(span.split("-")[0]), int(span.split("-")[-1])
        direction = 1 if last >= first else -1
        chosen = range(first, last + direction, direction * max(int(stride or 1), 1))
        check_length(len(numbers) + len(chosen))
        numbers.extend(chosen)
    return tuple(numbers)


def essence(text: str) -> str:
    """What is left of some text without case, spaces, markup and punctuation."""
    return _words(text).replace(" ", "")


def ends_with(text: str, ending: str) -> bool:
    """Whether the text's essence ends so, in whole words: `dE =` does not end in `E =`."""
    words = _words(text).split()
    tail = ""
    while words and len(tail) < len(ending):
        tail = words.pop() + tail
    return tail == ending


def _words(text: str) -> str:
    plain = LAYOUT.sub(" ", text).replace("\\times", " x ").replace("×", " x ")
    return " ".join(WORD.findall(plain)).lower()
