"""The review file: TOML that the report saves, or that a person types.

It holds only short texts and line numbers. It names no file and nothing in it is evaluated.
"""

import codecs
import difflib
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from repro.extract.numbers import read_number
from repro.model.errors import ReviewError
from repro.model.location import Location
from repro.model.review import REVIEW_FORMAT_VERSION, Correction, Decision, Review, Ruling

MAX_BYTES = 5_000_000
MAX_NUMBER_LENGTH = 40

FILE_KEYS = ("format_version", "source", "reviewer", "finding", "correction")
FINDING_KEYS = ("id", "about", "decision", "note")
CORRECTION_KEYS = ("line", "column", "was", "read", "context", "note")


def load_review(path: Path) -> Review:
    top = _Section(_parse(path), path.name)
    version = top.whole_number("format_version", least=1)
    if version is None:
        top.refuse(f"not a review file: it has no format_version = {REVIEW_FORMAT_VERSION}")
    if version > REVIEW_FORMAT_VERSION:
        top.refuse(f"format version {version} is newer than this repro can read; upgrade repro")
    top.allow_only(FILE_KEYS)
    decisions: dict[str, Decision] = {}
    for section in top.sections("finding"):
        decision = _decision(section)
        if decisions.setdefault(decision.check, decision) is not decision:
            section.refuse(f"{decision.check!r} is decided twice; keep one entry")
    corrections = tuple(_correction(section) for section in top.sections("correction"))
    return Review(top.text("reviewer"), tuple(decisions.values()), corrections)


def _parse(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise ReviewError(f"{path}: no such review file")
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ReviewError(f"{path}: cannot be read ({error.strerror})") from error
    if len(content) > MAX_BYTES:
        raise ReviewError(f"{path.name}: a review file may hold {MAX_BYTES // 10**6} MB at most")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_wide else "utf-8-sig")
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError as error:
        raise ReviewError(f"{path.name}: not UTF-8 text; save it as UTF-8") from error
    except ValueError as error:
        raise ReviewError(f"{path.name}: not valid TOML: {error}") from error
    except RecursionError as error:
        raise ReviewError(f"{path.name}: nested too deeply for a review file") from error


@dataclass(frozen=True, slots=True)
class _Section:
    """One table of the file, and how to name it in a message."""

    values: dict[str, Any]
    where: str

    def refuse(self, cause: str) -> NoReturn:
        raise ReviewError(f"{self.where}: {cause}")

    def allow_only(self, keys: tuple[str, ...]) -> None:
        for key in self.values:
            if key not in keys:
                nearest = difflib.get_close_matches(key[:40], keys, 1, 0)[0]
                self.refuse(f"unknown key {key[:40]!r}; did you mean {nearest!r}?")

    def text(self, key: str, required: bool = False) -> str:
        value = self.values.get(key, "")
        if not isinstance(value, str):
            self.refuse(f"{key} must be in quotes")
        if required and not value.strip():
            self.refuse(f"{key} is missing")
        return value.strip()

    def short_text(self, key: str) -> str:
        value = self.text(key, required=True)
        if len(value) > MAX_NUMBER_LENGTH or not value.isprintable():
            self.refuse(f"{key} must be one number, of at most {MAX_NUMBER_LENGTH} characters")
        return value

    def whole_number(self, key: str, least: int) -> int | None:
        value = self.values.get(key)
        if value is not None and (type(value) is not int or not least <= value < 10**9):
            self.refuse(f"{key} must be a whole number from {least}")
        return value

    def sections(self, key: str) -> list["_Section"]:
        tables = self.values.get(key, [])
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            self.refuse(f"each {key} must stand under a heading [[{key}]]")
        return [_Section(table, f"{self.where}, {key} {n}") for n, table in enumerate(tables, 1)]


def _decision(section: _Section) -> Decision:
    section.allow_only(FINDING_KEYS)
    check, ruling = section.text("id", required=True), section.text("decision").lower()
    if not check.isprintable():
        section.refuse("id must be a check's id, as the report shows it")
    if ruling not in ("", *Ruling):
        section.refuse(f'decision must be "confirmed" or "dismissed", not {ruling[:40]!r}')
    note, about = section.text("note"), section.text("about")
    return Decision(check, Ruling(ruling) if ruling else None, note, about)


def _correction(section: _Section) -> Correction:
    section.allow_only(CORRECTION_KEYS)
    line = section.whole_number("line", least=1)
    if line is None:
        section.refuse("line is missing")
    was, read = section.short_text("was"), section.short_text("read")
    number = read_number(read, Location(line))
    if number is None or number.misread:
        section.refuse(f"read must be a number, not {read!r}")
    column = section.whole_number("column", least=0)
    return Correction(line, was, read, column, section.text("context"), section.text("note"))
