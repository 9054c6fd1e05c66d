"""A table's rows as lines to add up, each with the cue that it may be a total."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto

from repro.check.tables.compound import Compound
from repro.check.tables.sheet import figure_indexes, figure_rows, is_numbering
from repro.extract.tables.cells import is_blank
from repro.model.number import Number
from repro.model.table import CARRIED, TOTAL, Row, Table

MEAN = re.compile(r"\b(?:averages?|means?)\b|^ave?g?\.", re.IGNORECASE)
BALANCE = re.compile(
    r"\b(?:net|balance|difference|remain|leav|gross|profit|saving|surplus|deficit|excess|cost)",
    re.IGNORECASE,
)
DEDUCTION = re.compile(r"\W*(?:less|deduct|minus|subtract|credit)", re.IGNORECASE)
FOOTNOTE_MARKS = ("*", "†", "‡", "]")
LEDGER_FIGURES_A_ROW = 1.5
MOST_POSSIBLE_TOTALS = 200


class Cue(Enum):
    NONE = auto()
    POSSIBLE = auto()
    """It lacks a label, as other rows do, or is the last row."""
    SET_OFF = auto()
    """It alone lacks a label, or stands under a rule."""
    MEAN = auto()
    TOTAL = auto()


@dataclass
class TallyLine:
    """`figures` go by the tally that they join, and `columns` says where each is printed.

    `gaps` are the tallies for which the row holds something that is not a figure, and
    `marked` those whose figure has a footnote. `is_foot` marks a last row with one figure and
    nothing else, under rows that have several.
    """

    at: int
    row: Row
    figures: dict[int, Number]
    columns: dict[int, int]
    cue: Cue = Cue.NONE
    opens: bool = False
    deducted: bool = False
    is_foot: bool = False
    is_whole_row: bool = True
    gaps: list[int] = field(default_factory=list)
    marked: list[int] = field(default_factory=list)


def tally_lines(table: Table, compounds: dict[int, Compound]) -> list[TallyLine]:
    """An amount that is spread over several columns is one figure, in the first of them."""
    lesser = {index for compound in compounds.values() for index in list(compound.sizes)[1:]}
    indexes = [i for i in figure_indexes(table) if not is_numbering(table, i) and i not in lesser]
    rows = figure_rows(table)
    if not rows:
        return []
    cues = dict(zip(map(id, rows), _cues(rows, is_numbering(table, 0)), strict=True))
    lines = []
    opens = False
    for at, row in enumerate(table.rows):
        if row.role == "heading":
            opens = True
            continue
        entries = {key: row.entries[index] for key, index in enumerate(indexes)}
        figures = {key: entry.number for key, entry in entries.items() if entry.number}
        for key, index in enumerate(indexes if compounds else ()):
            if index in compounds and (amount := compounds[index].amount(row)):
                figures[key] = amount
        line = TallyLine(at, row, figures, dict(enumerate(indexes)), cues.get(id(row), Cue.NONE))
        line.gaps = [
            key for key, entry in entries.items() if not entry.number and not is_blank(entry)
        ]
        line.marked = [key for key, entry in entries.items() if entry.text.endswith(FOOTNOTE_MARKS)]
        line.opens, line.deducted = opens, DEDUCTION.match(row.label) is not None
        lines.append(line)
        opens = opens and not figures
    counts = [len(line.figures) for line in lines if line.figures]
    last = lines[-1]
    if len(last.figures) == 1 and not last.row.label and sum(counts) > 2.5 * len(counts):
        last.is_foot, last.cue = True, Cue.SET_OFF
    is_sparse = len(indexes) > 1 and sum(counts) <= LEDGER_FIGURES_A_ROW * len(counts)
    totals = [line for line in lines if line.cue is Cue.TOTAL] or [last]
    rises = all(sorted(v := [n.value for n in line.figures.values()]) == v for line in lines)
    is_carried_out = len(totals) > 1 or 0 not in totals[0].figures or totals[0] is not last
    if is_sparse and rises and is_carried_out and all(len(line.figures) == 1 for line in totals):
        return _as_ledger(lines)
    return lines


def _cues(rows: list[Row], is_numbered: bool) -> list[Cue]:
    is_bare = [not row.label and not row.entries[0].text for row in rows]
    rules_tell = 2 * sum(row.ruled for row in rows[1:]) <= len(rows)
    blanks_tell = 3 * sum(is_bare) <= len(rows)
    few_possible = len(rows) <= MOST_POSSIBLE_TOTALS
    cues = []
    for row, bare in zip(rows, is_bare, strict=True):
        label = row.label
        is_total = TOTAL.search(label) or CARRIED.search(label)
        if is_numbered and row.entries[0].number and not TOTAL.match(label):
            cues.append(Cue.NONE)
        elif MEAN.search(label) and not label.lower().startswith("total"):
            cues.append(Cue.MEAN if is_total or len(label.split()) <= 3 else Cue.POSSIBLE)
        elif is_total:
            cues.append(Cue.TOTAL)
        elif (row.ruled and rules_tell and (bare or row is rows[-1])) or (bare and blanks_tell):
            cues.append(Cue.SET_OFF if few_possible or row is rows[-1] else Cue.NONE)
        elif row is rows[-1] or (few_possible and (bare or row.ruled or BALANCE.search(label))):
            cues.append(Cue.POSSIBLE)
        else:
            cues.append(Cue.NONE)
    return cues


def _as_ledger(lines: list[TallyLine]) -> list[TallyLine]:
    """Accounts keep items in one column and carry their totals out to the next."""
    ledger: list[TallyLine] = []
    previous = 0
    for line in lines:
        for count, (key, number) in enumerate(line.figures.items()):
            cue = line.cue if line.cue is not Cue.NONE or key <= previous else Cue.POSSIBLE
            opens = (line.opens and not count) or key < previous
            entry = TallyLine(
                len(ledger), line.row, {0: number}, {0: line.columns[key]}, cue, opens
            )
            entry.deducted, entry.is_whole_row = line.deducted, len(line.figures) == 1
            entry.gaps = [0] if line.gaps else []
            ledger.append(entry)
            previous = key
    return ledger
