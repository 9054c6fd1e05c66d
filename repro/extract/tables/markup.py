"""A cell's text without its markup."""

import html
import re
import unicodedata

TAG = re.compile(r"</?(?:u|b|i|em|strong|span|sub|sup|ins|small|mark)\b[^<>]*>", re.IGNORECASE)
POWER = re.compile(r"\s*(?:<sup>\s*([23])\s*</sup>|\^\{([23])\}|\^([23])(?![\d.]))")
SUBSCRIPT = re.compile(r"\s*<sub>\s*(\w+)\s*</sub>")
EMPHASIS = re.compile(r"(?<![\w\\])(\*\*|_|~)(?=\S)([^_*~]+?)\1(?!\w)")
MATHS = re.compile(r"(?<!\\)\$(?=[^$]*[\\^_=a-zA-Z])([^$]+)\$(?! ?\d)")
FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
ROOT = re.compile(r"\\sqrt(?:\[(\d)\])?\{([^{}]*)\}")
WRAPPED = re.compile(r"(?:\\(?:text|math)\w*|\\underline|\\overline|(?<=[_^]))\{([^{}]*)\}")
COMMAND = re.compile(r"\\([A-Za-z]+|.)")
LETTER_SPACED = re.compile(r"\b(?:[A-Z] ){3,}[A-Z]\b")
SPACED_CAPTION = re.compile(r"\bT A B L E (?=[IVX]\b)")
LOOSE_INDEX = re.compile(r"(?<=[^\W\d]|\)) (?=[⁰¹²³⁴-⁹₀-₉]|_[^\W_])|(?<=[²³]) (?=/)")
LEADERS = re.compile(r"(?<=\S) ?(?:\. ?){3,}$")
SYMBOLS = {
    "times": "×",
    "cdot": "×",
    "div": "÷",
    "pm": "±",
    "dots": "…",
    "sum": "Σ",
    "dagger": "†",
    "emptyset": "∅",
    "varphi": "φ",
    "left": "",
    "right": "",
    "quad": " ",
    ",": " ",
    ";": " ",
    "!": "",
}
DEEPEST_NESTING = 6


def plain_text(text: str) -> str:
    """`$\\frac{x^2}{l}$` gives `x²/l`, and `<b>T O T A L</b>` gives `TOTAL`."""
    if any(mark in text for mark in "<\\$^_*~&"):
        text = POWER.sub(lambda power: "²" if "2" in power.groups() else "³", text)
        text = SUBSCRIPT.sub(r"_\1", text).replace("<sup>", "^")
        text = EMPHASIS.sub(r"\2", TAG.sub("", text))
        text = html.unescape(_without_latex(MATHS.sub(r"\1", text)))
    text = LOOSE_INDEX.sub("", text)
    text = SPACED_CAPTION.sub("TABLE ", " ".join(text.split()))
    text = LETTER_SPACED.sub(lambda word: word[0].replace(" ", ""), text)
    return LEADERS.sub("", text) if text.strip(". ") else text


def _without_latex(text: str) -> str:
    for _ in range(DEEPEST_NESTING):
        before = text
        text = WRAPPED.sub(r"\1", text)
        text = ROOT.sub(lambda root: f"{'∛' if root[1] == '3' else '√'}({root[2]})", text)
        text = FRACTION.sub(lambda parts: "/".join(map(_bracketed, parts.groups())), text)
        if text == before:
            break
    return COMMAND.sub(lambda command: _symbol(command[1]), text)


def _bracketed(part: str) -> str:
    part = part.strip()
    return f"({part})" if re.search(r"[-+\s]", part) else part


def _symbol(name: str) -> str:
    if name in SYMBOLS:
        return SYMBOLS[name]
    try:
        case = "CAPITAL" if name[0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper()}")
    except KeyError:
        return name
