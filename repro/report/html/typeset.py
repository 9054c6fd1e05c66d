"""A document's text as HTML: its mathematics typeset, its numbers marked, all else escaped."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from repro.report.html.mathml import FIRST_SLOT, SLOT, from_latex

MAX_SLOTS = 2000

MATHS = re.compile(
    r"\$\$(?P<display>[^$]{1,3000}(?:(?<=\\)\$[^$]{1,3000}){0,20})\$\$"
    r"|\\\[(?P<bracketed>(?:(?!\\\[).){1,3000}?)\\\]"
    r"|\\\((?P<parenthesised>(?:(?!\\\().){1,1000}?)\\\)"
    # As in Pandoc, so that the signs of `$2.20 and $3` are money.
    r"|(?<!\\)\$(?P<inline>(?!\s)(?:\\\$|[^$\n]){1,1000}?)(?<![\s\\])\$(?!\.?\d)",
    re.DOTALL,
)
_GROUPED_NUMBER = re.compile(r"\d[\d.]*(?:(?:,|\{,\})\d[\d.]*)+")
_FORMATTING = re.compile(r"&lt;(u|b|i|sub|sup)&gt;([^<\n]{1,300}?)&lt;/\1&gt;")
_SUBSCRIPT = re.compile(
    r"(?<![^\W\d])([^\W\d_]{1,2})(?:(?<=[A-Zα-ω]) )?_(?:\{([^\W_]{1,12})\}|([^\W_]{1,3})\b)"
)
_ESCAPED = re.compile(r"\\(?=[$*#])")
_STRONG = re.compile(r"(?<![\w)])\*\*(?=\S)([^*<\n]{1,300})\*\*")


@dataclass(frozen=True, slots=True)
class Span:
    """The characters from `start` to `end` are the marked number with this index."""

    start: int
    end: int
    index: int
    status: str


def typeset(text: str, spans: Sequence[Span] = ()) -> Markup:
    """`spans` are in order and do not overlap."""
    text = SLOT.sub("\ufffd", text)
    html = []
    for start, end, maths in _segments(text):
        formula = _formula(text, maths, spans) if maths else None
        html.append(formula or _prose(text, start, end, spans))
    return Markup("".join(html))


def with_subscripts(text: str) -> Markup:
    """Our own words, which may quote a symbol such as `f_c` but hold no other markup."""
    return Markup(_SUBSCRIPT.sub(r"\1<sub>\2\3</sub>", str(escape(text))))


def _segments(text: str) -> Iterator[tuple[int, int, re.Match[str] | None]]:
    position = 0
    for maths in MATHS.finditer(text) if "$" in text or "\\" in text else ():
        yield position, maths.start(), None
        yield maths.start(), maths.end(), maths
        position = maths.end()
    yield position, len(text), None


def _with_slots(
    text: str, start: int, end: int, spans: Sequence[Span], tag: str
) -> tuple[str, list[str]]:
    """That part of the text with a slot for each marked number, and the HTML for each slot."""
    parts, fillings = [], list[str]()
    for span in spans:
        if start <= span.start and span.end <= end and len(fillings) < MAX_SLOTS:
            parts += [text[start : span.start], chr(FIRST_SLOT + len(fillings))]
            printed = text[span.start : span.end]
            inner = _digits(printed) if tag == "mn" else escape(printed)
            fillings.append(f'<{tag} class="{span.status}" data-n="{span.index}">{inner}</{tag}>')
            start = span.end
    return "".join([*parts, text[start:end]]), fillings


def _filled(html: str, fillings: list[str]) -> str:
    return SLOT.sub(lambda slot: fillings[ord(slot[0]) - FIRST_SLOT], html)


def _digits(latex: str) -> str:
    return escape(latex.replace("{,}", ",").replace("-", "−"))


def _prose(text: str, start: int, end: int, spans: Sequence[Span]) -> str:
    source, fillings = _with_slots(text, start, end, spans, "span")
    html = _FORMATTING.sub(r"<\1>\2</\1>", str(escape(_ESCAPED.sub("", source))))
    html = _SUBSCRIPT.sub(r"\1<sub>\2\3</sub>", _STRONG.sub(r"<b>\1</b>", html))
    return _filled(html, fillings)


def _formula(text: str, maths: re.Match[str], spans: Sequence[Span]) -> str | None:
    latex, fillings = _with_slots(text, *maths.span(maths.lastindex or 0), spans, "mn")

    def as_one_number(match: re.Match[str]) -> str:
        fillings.append(f"<mn>{_digits(match[0])}</mn>")
        return chr(FIRST_SLOT + len(fillings) - 1)

    # Left alone, the comma of 1,200 would be spaced as punctuation.
    html = from_latex(_GROUPED_NUMBER.sub(as_one_number, latex))
    if html is None or len(SLOT.findall(html)) != len(fillings):
        return None
    return _filled(html, fillings)
