"""The names of tables, which are those of their datasets."""

import re
import unicodedata

from repro.model.table import Table

LONGEST_NAME = 48
SPOKEN = {"/": " over ", "+": " plus ", "√": " root ", "%": " percent ", "—": " ", "–": " "}
LOOSE_END = re.compile(
    r"(?:-(?:an?|all|and|a[st]|by|due|for|from|in|o[fnr]|per|the|to|with)){1,4}$"
)
CAPTION = re.compile(
    r"\b(?i:table)\W{0,3}(?:(?i:no)\W{0,2})?"
    r"(\d+[a-z]?(?:\.\d+)?|(?i:[ivxl]+)|(?<=\W)[A-Z](?! [a-z]))\b"
)
FEWEST_LETTERED = 2
WORD = re.compile(r"[A-Za-z]{3}")
FORMULA = re.compile(r"[=^_×²³]|\d")


def name_tables(tables: list[Table]) -> None:
    """`table-6` for a numbered table. Others are named by their words, which outlast an edit."""
    marks = [match[1] if (match := CAPTION.search(table.title)) else "" for table in tables]
    letters = {mark for mark in marks if mark.isalpha() and not roman_value(mark)}
    taken: set[str] = set()
    for table, mark in zip(tables, marks, strict=True):
        # Among Tables J and K, Table L is not the fiftieth.
        is_letter = mark in ("C", "L") or (mark == "I" and "II" not in marks)
        number = 0 if is_letter and len(letters) >= FEWEST_LETTERED else roman_value(mark)
        name = slug(f"table {number or mark}", "-") if mark else _by_its_words(table)
        table.name = unique(name, taken, "-")


def _by_its_words(table: Table) -> str:
    """Its title, or else its kind, those of its headers that are words, or its place."""
    if table.kind and not table.title:
        return table.kind
    heads = [c.words for c in table.columns if WORD.search(c.words) and not FORMULA.search(c.words)]
    words = slug(table.title, "-") if WORD.search(table.title) else ""
    words = words or "-".join(dict.fromkeys(slug(" ".join(heads[:3]), "-").split("-")))
    if not words or table.unreadable:
        return slug(f"table at {table.location}", "-")
    words = LOOSE_END.sub("", words) if len(words) > LONGEST_NAME / 2 else words
    # One word alone might be the name of another file of the package, or of a device.
    return words if "-" in words else f"table-of-{words}"


def roman_value(text: str) -> int:
    """The value of a Roman numeral, or 0."""
    if not re.fullmatch(r"C{0,3}(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})", text, re.IGNORECASE | re.ASCII):
        return 0
    values = [{"I": 1, "V": 5, "X": 10, "L": 50, "C": 100}[letter] for letter in text.upper()]
    return sum(-v if v < max(values[i:]) else v for i, v in enumerate(values))


def slug(text: str, joint: str) -> str:
    for symbol, word in SPOKEN.items():
        text = text.replace(symbol, word)
    if joint == "_":
        text = re.sub(r"(?<=\w) - (?=\w)", " minus ", text)
    text = re.sub(
        r"[α-ωΑ-Ω]", lambda greek: f" {unicodedata.name(greek[0], '').split()[-1:]} ", text
    )
    ascii_text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    name = joint.join(re.findall(r"[a-z0-9]+", ascii_text.lower()))
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME + 1].rsplit(joint, 1)[0]


def unique(name: str, taken: set[str], joint: str) -> str:
    free, count = name, 1
    while free in taken:
        count += 1
        free = f"{name}{joint}{count}"
    taken.add(free)
    return free
