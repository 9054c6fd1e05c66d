"""Tables of contents, whose figures are page numbers and no data."""

import re
from itertools import pairwise, takewhile

from repro.model.document import Document
from repro.model.table import Table

LINES_BEFORE = 16
LONGEST_HEADING = 10
RISING_SHARE = 0.8
CONTENTS = re.compile(
    r"\W*(?:(?:table of )?contents|index|list of \w+(?: and \w+)?|illustrations)"
    r"(?:\W+cont\w*)?\W*",
    re.IGNORECASE,
)
PAGE = re.compile(r"\W*pages?\W*", re.IGNORECASE)


def drop_contents(tables: list[Table], document: Document) -> list[Table]:
    """The other tables. A list of contents may run on through several, one for each chapter."""
    kept = []
    ended, last_page = 0, None
    for table in tables:
        pages = _page_numbers(table)
        above = _headings_above(table, document, ended)
        is_near = table.location.line - ended == len(above) + 1
        runs_on = is_near and last_page is not None and bool(pages) and pages[0] >= last_page
        is_titled = any(column.title for column in table.columns[1:])
        if pages and ((runs_on and not is_titled) or _is_headed_as_contents(table, above)):
            last_page = pages[-1]
        else:
            kept.append(table)
            last_page = None
        ended = table.location.last_line
    return kept


def _page_numbers(table: Table) -> list[float]:
    """The whole, rising numbers that end the rows, if only a numbering stands beside them."""
    numbers = [number for row in table.rows if (number := row.entries[-1].number)]
    others = sum(bool(entry.number) for row in table.rows for entry in row.entries[1:-1])
    if len(table.columns) < 2 or 2 * others > len(numbers) or any(n.step != 1 for n in numbers):
        return []
    pages = [number.value for number in numbers]
    rising = sum(before <= after for before, after in pairwise(pages))
    return pages if rising >= RISING_SHARE * (len(pages) - 1) else []


def _headings_above(table: Table, document: Document, ended: int) -> list[str]:
    """The lines back to the last table or sentence, blank ones included."""
    first = table.location.line - 1
    lines = document.lines[max(ended, first - LINES_BEFORE) : first]
    texts = (line.text for line in reversed(lines))
    return list(takewhile(lambda text: len(text.split()) <= LONGEST_HEADING, texts))


def _is_headed_as_contents(table: Table, above: list[str]) -> bool:
    headings = [table.title, table.columns[0].title, *above]
    return bool(PAGE.fullmatch(table.columns[-1].title)) or any(
        CONTENTS.fullmatch(heading[:80]) for heading in headings
    )
