"""Tables of contents, whose figures are page numbers and no data."""

import re
from itertools import pairwise

from repro.model.document import Document
from repro.model.table import Table

LINES_BEFORE = 12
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
    ended = last_page = None
    for table in tables:
        pages = _page_numbers(table)
        is_near = ended is not None and table.location.line - ended <= LINES_BEFORE
        runs_on = is_near and bool(pages) and last_page is not None and pages[0] >= last_page
        if pages and (runs_on or _is_headed_as_contents(table, document)):
            ended, last_page = table.location.last_line, pages[-1]
        else:
            kept.append(table)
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


def _is_headed_as_contents(table: Table, document: Document) -> bool:
    first = table.location.line - 1
    before = document.lines[max(0, first - LINES_BEFORE) : first]
    headings = [table.title, table.columns[0].title, *(line.text for line in before)]
    return bool(PAGE.fullmatch(table.columns[-1].title)) or any(
        CONTENTS.fullmatch(heading[:80]) for heading in headings
    )
