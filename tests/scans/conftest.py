import pytest

from repro.read import ReadOptions, read_source
from tests.scans.typewriter import type_page


@pytest.fixture
def scan(tmp_path):
    """Reads a page image, or text that it types on one first."""

    def read(page, **options):
        path = tmp_path / "page.png"
        (type_page(page, wear=0.6) if isinstance(page, str) else page).save(path)
        return read_source(path, ReadOptions(workers=1, **options))

    return read


@pytest.fixture
def no_ocr(monkeypatch):
    """Once called, any use of the recogniser fails the test."""

    def forbid():
        monkeypatch.setattr("repro.read.scan.ocr.recogniser._run", lambda _: pytest.fail("OCR ran"))

    return forbid
