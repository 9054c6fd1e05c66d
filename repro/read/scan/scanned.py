"""A document of pages, which remembers where in the image each of its numbers was read."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from multiprocessing import get_context
from os import cpu_count
from pathlib import Path

from repro.model.document import Document
from repro.model.errors import InputError
from repro.read.options import ReadOptions
from repro.read.scan.layout.document import Assembly, Placed
from repro.read.scan.pages import Page, list_pages
from repro.read.scan.reading import PageReading, cached_reading, read_page
from repro.read.scan.sheet import Affine, Pose

FEWEST_TO_SHARE = 3  # pages; for fewer, starting processes costs more than it saves
PAGES_AHEAD = 3  # for each worker


@dataclass(slots=True)
class Origin:
    """Where a line came from. `numbers` are its words with digits, if OCR read them."""

    to_page: Affine
    pose: Pose | None
    numbers: list[Placed]


@dataclass(slots=True)
class ScannedDocument(Document):
    """`pages` are by page number, and `origins` by line number."""

    pages: dict[int, Page] = field(default_factory=dict)
    origins: dict[int, Origin] = field(default_factory=dict)


def read_document(path: Path, options: ReadOptions) -> ScannedDocument:
    pages, digest = list_pages(path)
    pages = [pages[number - 1] for number in chosen_pages(len(pages), options)]
    document = ScannedDocument(path.resolve().name, digest, [], [], path)
    assembly = Assembly(document)
    failures = []
    for done, (page, reading) in enumerate(_readings(pages, options), 1):
        first_block = len(document.blocks)
        if reading.failure:
            failures.append(reading.failure)
            document.warnings.append(f"page {page.number} was left out: {reading.failure}")
        else:
            document.pages[page.number] = page
        for sheet in reading.sheets:
            for line, words in assembly.add(sheet, page.number).items():
                numbers = [p for p in words if sheet.pose and any(map(str.isdigit, p.word.text))]
                document.origins[line] = Origin(sheet.to_page, sheet.pose, numbers)
        if options.overlay_dir and not reading.failure:
            from repro.read.scan.pictures import draw_overlay

            draw_overlay(
                page,
                reading.sheets,
                document.blocks[:first_block][-9:] + document.blocks[first_block:],
                options.overlay_dir,
            )
        if options.progress:
            options.progress("Reading pages", done, len(pages))
    if len(failures) == len(pages):
        raise InputError(f"{path}: {failures[0].removeprefix(f'{path.name}: ')}")
    if not document.lines:
        raise InputError(f"{path}: no text was found on its pages")
    assembly.finish()
    return document


def chosen_pages(count: int, options: ReadOptions) -> list[int]:
    """The numbers of the pages to read. A range may run past the end."""
    numbers = sorted({n for n in options.pages or range(1, count + 1) if 1 <= n <= count})
    if not numbers:
        raise InputError(f"--pages picks none of its {count} page{'s' * (count != 1)}")
    return numbers


def _readings(pages: list[Page], options: ReadOptions) -> Iterator[tuple[Page, PageReading]]:
    """In order, and only a few pages ahead, so that memory does not grow with their number."""
    workers = min(options.workers or cpu_count() or 1, len(pages))
    if workers == 1 or len(pages) < FEWEST_TO_SHARE:
        for page in pages:
            yield (
                page,
                cached_reading(page, options.cache_dir) or read_page(page, options.cache_dir),
            )
        return
    waiting: deque[tuple[Page, PageReading | Future[PageReading]]] = deque()
    pool = ProcessPoolExecutor(workers, get_context("spawn"))
    try:
        for page in pages:
            reading = cached_reading(page, options.cache_dir)
            waiting.append((page, reading or pool.submit(read_page, page, options.cache_dir)))
            while waiting and (len(waiting) > PAGES_AHEAD * workers or page is pages[-1]):
                first, result = waiting.popleft()
                yield first, result.result() if isinstance(result, Future) else result
    except BrokenProcessPool:
        raise InputError("a process died")
    finally:
        pool.shutdown(cancel_futures=True)
