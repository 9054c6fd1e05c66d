"""HTML tables inside Markdown."""

from collections.abc import Iterator
from dataclasses import replace

from repro.model.document import Line
from repro.read.html.spans import as_displayed
from repro.read.html.tables import Tables
from repro.read.html.tokens import tokens
from repro.read.text.found import Found


def html_tables(lines: list[Line]) -> Iterator[Found]:
    """A table that is never closed ends with its last row, and the prose after it stays."""
    source = "\n".join(line.text for line in lines)
    if "<table" not in source.lower():
        return
    tables = Tables()
    end = lines[0].at()
    for token in as_displayed(tokens(source, lines[0].number)):
        location = token.location
        if token.tag in ("/table", "/tr", "/td"):
            end = location = replace(location, column=location.column + token.length)
        elif token.tag in ("td", "th"):
            end = replace(location, column=len(lines[location.line - lines[0].number].text))
        tables.take(token, location)
    tables.finish(end)
    for grid, start, stop in tables.found:
        yield Found.between(grid, start, max(stop, start, key=lambda location: location.place))
