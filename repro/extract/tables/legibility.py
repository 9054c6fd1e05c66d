"""Tables that OCR has garbled."""

import re
from dataclasses import replace

from repro.model.table import Entry, Table

GARBLED_SHARE = 0.12
"""A sound transcription has a damaged figure here and there; a garbled one, many times more."""

FEWEST_DAMAGED = 3
WORD = re.compile(r"[A-Za-z]{3}")
LEGIBLE = re.compile(
    r"""\d+\ ?:\ ?\d.* | \d{1,2}/\d{1,2}(?:/\d+)?                  # a ratio or a date
    | \d+[-–]\d+(?:[-–]\d+)?\.?             # a range or a date
    | [\d,.$ ]+\ (?:to|or|x|×|by)\ .*       # a range or a size
    | [\d ./]+['"′″°].*                   # a length or an angle
    | \d+\+\d+(?:\.\d+)?                    # a station
    | [\d,.]+\ ?\([^()]*\) | \([^()]*\)     # a figure with a remark, or in brackets
    | [<>≤≥~]\ ?[\d,.]+%?
    | [A-Za-z]{1,2}[-_. ]{0,2}\d+'? | \d+\ ?(?:st|nd|rd|th|[a-z])\.?  # a mark or an ordinal
    | .*=.*""",
    re.VERBOSE,
)
UPSIDE_DOWN = re.compile(r"[-+]?0\d{3,}\.?")


def mark_garbled(table: Table) -> None:
    """Mark a garbled table and its damaged rows, and keep only the figures that are certain."""
    cells = [entry for row in table.rows for entry in row.entries[1:]]
    figures = [entry for entry in cells if _is_meant_as_figure(entry)]
    damaged = sum(map(_is_damaged, figures))
    if damaged < FEWEST_DAMAGED or damaged < GARBLED_SHARE * len(figures):
        return
    table.unreadable = f"{damaged} of its {len(figures)} figures cannot be read"
    for row in table.rows:
        for index, entry in enumerate(row.entries):
            if index and _is_meant_as_figure(entry) and _is_damaged(entry):
                row.role = "unreadable"
                row.entries[index] = replace(entry, number=None, working=None)


def _is_meant_as_figure(entry: Entry) -> bool:
    if entry.number:
        return True
    return any(map(str.isdigit, entry.text)) and not WORD.search(entry.text)


def _is_damaged(entry: Entry) -> bool:
    if entry.number:
        return entry.number.misread or UPSIDE_DOWN.fullmatch(entry.text) is not None
    return not entry.working and not LEGIBLE.fullmatch(entry.text)
