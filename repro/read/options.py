"""What a user may choose about how a source is read."""

from dataclasses import dataclass
from pathlib import Path

from repro.model.settings import Progress


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """Whatever is None is worked out from the file or the machine.

    `decimal` is the decimal mark, `.` or `,`. The rest concern PDFs and images: `pages` are the
    page numbers to read, from 1; `cache_dir` keeps each page's reading; `overlay_dir` receives a
    picture of what was detected on each page.
    """

    encoding: str | None = None
    decimal: str | None = None
    pages: tuple[int, ...] | None = None
    cache_dir: Path | None = None
    workers: int | None = None
    progress: Progress | None = None
    overlay_dir: Path | None = None
