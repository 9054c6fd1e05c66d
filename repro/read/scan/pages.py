"""The pages of a PDF, an image, a multi-page TIFF or a folder of images."""

import hashlib
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageOps

from repro.model.errors import InputError
from repro.read import limits
from repro.read.scan import IMAGE_SUFFIXES

MAX_FILE_BYTES = 4000 * limits.MEGABYTE
MAX_PAGES = 5000
MAX_PIXELS = 150_000_000
MAX_PAGE_INCHES = 100

POINTS_PER_INCH = 72
USUAL_DPI = 300
FEWEST_RENDERED_PIXELS, MOST_RENDERED_PIXELS = 3e6, 25e6
SCANNED_SHARE = 0.5  # of a page that images cover
FEWEST_CHARACTERS = 20  # of a page that is read as text although it has pictures or drawings
STAMP_CHARACTERS = 300  # a library's stamp or watermark on a scan is shorter


@dataclass(frozen=True, slots=True)
class Page:
    """Page `number` of the document is frame `index` of the file. `digest` is the file's."""

    number: int
    path: Path
    index: int
    digest: str
    is_pdf: bool = False

    def image(self) -> tuple[Image.Image, float]:
        """The page as it is displayed, and the size of a pixel in the units of its boxes."""
        if self.is_pdf:
            with _pdf_page(self) as page:
                scale = _rendering_scale(page)
                return page.render(scale=scale).to_pil(), 1 / scale
        with _opened(self.path) as file:
            file.seek(self.index)
            _check_pixels(*file.size)
            return _on_white(ImageOps.exif_transpose(file)), 1.0

    def has_own_text(self) -> bool:
        """Whether the page is typeset. Text that is hidden on a scan is some other OCR's."""
        if not self.is_pdf:
            return False
        with _pdf_page(self) as page:
            pictured, visible, hidden, drawings = 0.0, 0, 0, 0
            area = math.prod(page.get_size())
            for item in page.get_objects():
                if item.type == pdfium.raw.FPDF_PAGEOBJ_TEXT:
                    mode = pdfium.raw.FPDFTextObj_GetTextRenderMode(item)
                    hidden += mode == pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE
                    visible += mode != pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE
                elif item.type == pdfium.raw.FPDF_PAGEOBJ_IMAGE:
                    left, bottom, right, top = item.get_bounds()
                    share = (right - left) * (top - bottom) / area
                    pictured += share
                    visible = 0 if share > 0.9 else visible  # it covers what was drawn before
                else:
                    drawings += 1
            characters = page.get_textpage().count_chars() if visible > hidden else 0
        if pictured > SCANNED_SHARE:
            return characters > STAMP_CHARACTERS
        return characters >= FEWEST_CHARACTERS or not (pictured or drawings)


def list_pages(path: Path) -> tuple[list[Page], str]:
    """All pages of the source, and its SHA-256."""
    if not path.is_dir():
        digest = _digest(path)
        with path.open("rb") as file:
            is_pdf = b"%PDF-" in file.read(1024) or path.suffix.lower() == ".pdf"
        count = _count_pdf_pages(path) if is_pdf else _count_frames(path)
        return [Page(n + 1, path, n, digest, is_pdf) for n in range(count)], digest
    files = [file for file in path.iterdir() if file.suffix.lower() in IMAGE_SUFFIXES]
    files = sorted((f for f in files if f.is_file() and f.name[0] != "."), key=_natural_order)
    if not files:
        raise InputError(f"{path}: the folder has no page images (PNG, JPEG or TIFF)")
    _check_count(len(files))
    pages: list[Page] = []
    for image in files:
        try:
            frames = _count_frames(image)
        except InputError:
            frames = 1  # reading it will tell why, and the other pages are not lost
        digest = _digest(image)
        pages += [Page(len(pages) + n + 1, image, n, digest) for n in range(frames)]
    _check_count(len(pages))
    return pages, hashlib.sha256("".join(page.digest for page in pages).encode()).hexdigest()


def _natural_order(path: Path) -> list[str]:
    """page-2 before page-10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", path.name)]


def _digest(path: Path) -> str:
    limits.check_size(path.stat().st_size, MAX_FILE_BYTES)
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _check_count(count: int) -> int:
    if count > MAX_PAGES:
        raise InputError(f"more pages than the limit of {MAX_PAGES:,}; split it into parts")
    return count


def _check_pixels(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(
            f"an image of {width:,} × {height:,} pixels is over the limit of "
            f"{MAX_PIXELS // 10**6} million; scan it at 300 to 600 dpi"
        )


def _count_pdf_pages(path: Path) -> int:
    try:
        with closing(pdfium.PdfDocument(path)) as pdf:
            return _check_count(len(pdf))
    except pdfium.PdfiumError as error:
        if re.search("password|security", str(error), re.IGNORECASE):
            raise InputError(
                f"{path}: the PDF is encrypted; save a copy without a password"
            ) from None
        raise InputError(
            f"{path}: the PDF is truncated or damaged; fetch or export it again"
        ) from None


def _count_frames(path: Path) -> int:
    with _opened(path) as image:
        # The further frames of a camera's JPEG are previews.
        return _check_count(getattr(image, "n_frames", 1) if image.format == "TIFF" else 1)


@contextmanager
def _opened(path: Path) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path) as image:
            yield image
    except Image.DecompressionBombError:
        limit = MAX_PIXELS // 10**6
        raise InputError(
            f"{path.name}: the image is over the limit of {limit} million pixels"
        ) from None
    except (OSError, SyntaxError, ValueError, EOFError, TypeError):
        raise InputError(f"{path.name}: the image is truncated or damaged") from None


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        levels = np.asarray(image, np.float32)
        return Image.fromarray((levels * (255 / max(float(levels.max()), 1))).astype(np.uint8))
    if image.has_transparency_data:
        paper = Image.new("RGBA", image.size, "white")
        return Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
    return image.convert("L" if image.mode in ("1", "L") else "RGB")


@contextmanager
def _pdf_page(page: Page) -> Iterator[pdfium.PdfPage]:
    try:
        with closing(pdfium.PdfDocument(page.path)) as pdf:
            opened = pdf[page.index]
            width, height = (length / POINTS_PER_INCH for length in opened.get_size())
            if max(width, height) > MAX_PAGE_INCHES:
                raise InputError(
                    f"a page of {width:,.0f} × {height:,.0f} inches is over the limit of "
                    f"{MAX_PAGE_INCHES} a side"
                )
            yield opened
    except pdfium.PdfiumError:
        raise InputError("the page is damaged") from None


def _rendering_scale(page: pdfium.PdfPage) -> float:
    """Pixels to a point: those of the page's own scan, where it has one."""
    area = math.prod(page.get_size())
    finest = 0.0
    for image in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
        width, height = image.get_px_size()
        _check_pixels(width, height)
        left, bottom, right, top = image.get_bounds()
        if (covered := (right - left) * (top - bottom)) > area / 10:
            finest = max(finest, math.sqrt(width * height / covered) * POINTS_PER_INCH)
    scale = (finest or USUAL_DPI) / POINTS_PER_INCH
    if scale**2 * area < FEWEST_RENDERED_PIXELS:
        scale *= 2  # drawing a coarse scan at nearly its own size blurs it
    return float(min(scale, math.sqrt(MOST_RENDERED_PIXELS / area)))
