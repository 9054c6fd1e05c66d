"""Read one page, from the cache, from its own text, or by OCR."""

import logging
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Any

from repro.model.errors import InputError, ReproError
from repro.read.scan import cache
from repro.read.scan.pages import Page
from repro.read.scan.pdf_text import read_text_page
from repro.read.scan.sheet import Pose, Sheet, Word, chained


@dataclass(slots=True)
class PageReading:
    """`failure` says why the page could not be read."""

    sheets: list[Sheet] = field(default_factory=list)
    failure: str = ""


def cached_reading(page: Page, cache_dir: Path | None) -> PageReading | None:
    stored = cache.load(cache_dir, page, "words")
    try:
        return PageReading([_restored(*sheet) for sheet in stored])
    except (TypeError, ValueError):
        return None


def read_page(page: Page, cache_dir: Path | None) -> PageReading:
    try:
        sheets = _own_text(page) if page.has_own_text() else None
        sheets = _recognised(page) if sheets is None else sheets
    except InputError as error:
        return PageReading(failure=str(error))
    except ReproError:
        raise
    except Exception as error:  # decoders fail in many ways, and one page must not lose the rest
        return PageReading(failure=f"the page cannot be read ({type(error).__name__})")
    cache.store(cache_dir, page, "words", [astuple(sheet) for sheet in sheets])
    return PageReading(sheets)


def _own_text(page: Page) -> list[Sheet] | None:
    import pdfplumber
    from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    try:
        with pdfplumber.open(page.path, pages=[page.index + 1]) as pdf:
            return read_text_page(pdf.pages[0])
    except (MalformedPDFException, PdfminerException, IndexError):
        return None  # it may still be drawn, and so recognised


def _recognised(page: Page) -> list[Sheet]:
    from repro.read.scan.ocr.page import read_image

    image, unit = page.image()
    sheets = read_image(image)
    for sheet in sheets:
        sheet.to_page = chained(sheet.to_page, (unit, 0, 0, 0, unit, 0))
    return sheets


def _restored(words: Any, rules: Any, to_page: Any, pose: Any) -> Sheet:
    pose = pose and Pose(tuple(pose[0]), tuple(pose[1]), pose[2])
    return Sheet([Word(*word) for word in words], list(map(tuple, rules)), tuple(to_page), pose)
