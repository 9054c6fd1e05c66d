"""Finding a study's folder, and reading its files and no others."""

import codecs
import re
import tomllib
from bisect import bisect_right
from collections import defaultdict
from pathlib import Path
from typing import Any

from repro.study.mistakes import Mistake, Origin, quoted

STUDY_FILE = "study.toml"
LARGEST_FILE_BYTES = 1_000_000
PACKAGE = Path(__file__).resolve().parent.parent

KEY = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
KEY_LINE = re.compile(rf"\s*(?:\[+(?:{KEY}\.)*(?P<table>{KEY})\]|(?P<key>{KEY})\s*[=.])")
LONG_DOTTED_KEY = re.compile(rf"(?:\.[ \t]*{KEY}[ \t]*){{30}}")


def shipped_studies() -> dict[str, Path]:
    """By name. They are inside an installed package, and beside it in a checkout."""
    inside = PACKAGE / "sources"
    home = inside if inside.is_dir() else PACKAGE.parent / "sources"
    return {file.parent.name: file.parent for file in sorted(home.glob(f"*/{STUDY_FILE}"))}


def find_study(name_or_path: str | Path) -> Path | None:
    """The folder of a study, given the folder, its study file or a shipped study's name."""
    path = Path(name_or_path)
    try:
        if path.name == STUDY_FILE and path.is_file():
            return path.parent
        if (path / STUDY_FILE).is_file():
            return path
        if path.is_file():
            return None
    except (OSError, ValueError):
        return None
    return shipped_studies().get(str(name_or_path))


def within(folder: Path, name: str) -> Path:
    """A path that a study names. Neither it nor anything under it may lead out of the folder."""
    path = folder / name
    try:
        home = folder.resolve()
        if not path.resolve().is_relative_to(home) or (
            path.is_dir() and any(not p.resolve().is_relative_to(home) for p in path.rglob("*"))
        ):
            raise Mistake(f"{quoted(name)} leads outside the study's folder. Copy it in.")
    except (OSError, ValueError, RuntimeError):
        raise Mistake(f"{quoted(name)} is not a usable file name.") from None
    return path


class StudyFile:
    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.content: dict[str, Any] = tomllib.loads(text)
        # TOML readers keep no line numbers, so the keys are looked for again.
        self._lines: defaultdict[str, list[int]] = defaultdict(list)
        for number, line in enumerate(text.split("\n"), 1):
            if match := KEY_LINE.match(line):
                self._lines[(match["table"] or match["key"]).strip("\"'")].append(number)

    def origin(self, key: str, after: int | None = None) -> Origin:
        """Where a key or a table is first written, below the line `after`."""
        lines = self._lines.get(key, [])
        index = bisect_right(lines, after or 0)
        return Origin(str(self.path), lines[index] if index < len(lines) else after, key)


def read_file(folder: Path, name: str) -> StudyFile:
    path = within(folder, name)
    if not path.is_file():
        raise Mistake(f"there is no file {quoted(name)} in the study's folder.")
    origin = Origin(str(path))
    try:
        if path.stat().st_size > LARGEST_FILE_BYTES:
            raise origin.error(f"over {LARGEST_FILE_BYTES:,} bytes, too large for a study file.")
        text = _decoded(path.read_bytes())
        # The TOML reader's time and memory grow with the square of a dotted key's length.
        if LONG_DOTTED_KEY.search(text):
            raise RecursionError
        return StudyFile(path, text)
    except OSError as error:
        raise origin.error(f"cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise origin.error("is not UTF-8 text. Save it as UTF-8.") from None
    except RecursionError:
        raise origin.error("is nested too deeply for a study file.") from None
    except ValueError as error:
        raise _syntax_error(path, str(error)).error(_advice(str(error))) from None


def _decoded(data: bytes) -> str:
    """Notepad and PowerShell may save as UTF-16."""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return re.sub(r"\r+\n?", "\n", data.decode("utf-16" if is_wide else "utf-8-sig"))


def _syntax_error(path: Path, message: str) -> Origin:
    line = re.search(r"at line (\d+)", message)
    return Origin(str(path), int(line[1]) if line else None)


def _advice(message: str) -> str:
    cause = message.split(" (at ")[0][:100]
    if "overwrite" in cause or "twice" in cause or "Duplicate" in cause:
        return "this name is used twice. Rename one of them."
    return f"not valid TOML ({cause}). Keep each step on one line, with its text in quotes."
