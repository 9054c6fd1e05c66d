"""MathML, from a document's LaTeX and from a check's formula.

The converter's tree is written out here, from a short list of elements and attributes and with
all text escaped, so nothing in a document can become markup.
"""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

from repro.report.formula import Piece

MAX_LENGTH = 3000
FIRST_SLOT = 0xF0000
SLOT = re.compile("([\U000f0000-\U000ffffd])")
"""A private-use character, which holds the place of a number while its formula is converted."""

_TOKENS = {"mi", "mn", "mo", "mtext"}
_LAYOUTS = {
    "mrow", "mfrac", "msqrt", "mroot", "msub", "msup", "msubsup", "munder", "mover",
    "munderover", "mtable", "mtr", "mtd", "mspace",
}  # fmt: skip
_ATTRIBUTES = {"stretchy", "accent", "mathvariant", "linethickness", "width"}
_SAFE_VALUE = re.compile(r"[a-z]+|0|[0-2](?:\.\d+)?em")
_NOT_MATHEMATICS = re.compile(
    r"\\(?:[gex]?def|let|(?:re)?new|Declare|href|url|style|class|css|require|input|include"
    r"|write|[hv]?phantom|unicode|verb)|(?<!\\)%"
)
_ALIGNED = re.compile(r"\\(begin|end)\{(?:aligned|align\*?|gathered|split|eqnarray\*?)\}")
_ENTITY = re.compile(r"&#x([0-9A-F]{4,5});")
_FUNCTION = re.compile(r"(?:arc)?(?:sin|cos|tan|cot|sec)|log|ln")
_FENCES = {"brackets": ("(", ")"), "bars": ("|", "|")}
_ELEMENTS = {"row": "mrow", "root": "msqrt", "fraction": "mfrac", "power": "msup"}


@lru_cache(maxsize=4096)
def from_latex(latex: str) -> str | None:
    """A `math` element that still has its slots, or None if the text is best shown as it is."""
    if len(latex) > MAX_LENGTH or "&#" in latex or _NOT_MATHEMATICS.search(latex):
        return None
    latex = _ALIGNED.sub(
        lambda m: r"\begin{array}{rl}" if m[1] == "begin" else r"\end{array}", latex
    )
    try:
        body = "".join(map(_written, convert_to_element(latex)))
    except Exception:  # its errors share no base class, and OCR output provokes many kinds
        return None
    return f"<math>{body}</math>"


def _written(element: Element) -> str:
    attributes = "".join(
        f' {name}="{value}"'
        for name, value in element.attrib.items()
        if name in _ATTRIBUTES and _SAFE_VALUE.fullmatch(value)
    )
    if element.tag not in _TOKENS:
        tag = element.tag if element.tag in _LAYOUTS else "mrow"
        return f"<{tag}{attributes}>{''.join(map(_written, element))}</{tag}>"
    text = _ENTITY.sub(lambda match: chr(int(match[1], 16)), element.text or "")
    if _FUNCTION.fullmatch(text):
        attributes += ' class="function"'
    tokens = [
        part
        if SLOT.fullmatch(part)
        else f"<{element.tag}{attributes}>{escape(part)}</{element.tag}>"
        for part in SLOT.split(text)
        if part
    ]
    return tokens[0] if len(tokens) == 1 else f"<mrow>{''.join(tokens)}</mrow>"


def from_pieces(pieces: list[Piece]) -> Markup:
    """One `math` element for each term, so that a long sum can break across lines."""
    terms = [""]
    for piece in pieces:
        if piece.kind == "sign":
            terms.append("<mrow></mrow>")
        terms[-1] += _piece(piece)
    return Markup("<wbr>".join(f"<math>{term}</math>" for term in terms if term))


def _piece(piece: Piece) -> str:
    inner = "".join(map(_piece, piece.parts))
    if piece.kind in _FENCES:
        left, right = _FENCES[piece.kind]
        return f"<mrow><mo>{left}</mo>{inner}<mo>{right}</mo></mrow>"
    if piece.kind in _ELEMENTS:
        return f"<{_ELEMENTS[piece.kind]}>{inner}</{_ELEMENTS[piece.kind]}>"
    if piece.kind == "fault":
        return f'<mn class="fault">{escape(piece.text)}</mn>'
    tag = {"number": "mn", "sign": "mo", "name": "mi"}[piece.kind]
    return f"<{tag}>{escape(piece.text)}</{tag}>"
