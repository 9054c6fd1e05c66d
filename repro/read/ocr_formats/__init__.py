"""What other OCR programs write: the JSON of Docling, marker, olmOCR and Mistral; hOCR; ALTO."""

import hashlib
import json
import re
from pathlib import Path

from repro.model.document import Document
from repro.model.errors import InputError
from repro.read import limits
from repro.read.decoding import decode
from repro.read.ocr_formats.json_formats import passages_of
from repro.read.ocr_formats.passages import add_passages
from repro.read.ocr_formats.word_formats import read_alto, read_hocr
from repro.read.options import ReadOptions
from repro.read.scan.layout.document import Assembly

__all__ = ["read_ocr_output"]

HOCR = re.compile(r"""class\s*=\s*["']?ocr_page""")
ALTO = re.compile(r"<(\w+:)?alto[\s>]")


def read_ocr_output(path: Path, options: ReadOptions) -> Document | None:
    """None if the file is ordinary HTML or XML."""
    limits.check_size(path.stat().st_size, limits.MAX_UNPACKED_BYTES)
    data = path.read_bytes()
    text, warnings = decode(data, options.encoding)
    document = Document(path.name, hashlib.sha256(data).hexdigest(), [], [], path, warnings)

    def is_wanted(page: int) -> bool:
        return not options.pages or page in options.pages

    if path.suffix.lower() in (".json", ".jsonl"):
        passages = passages_of(_json_value(text))
        add_passages(document, [passage for passage in passages if is_wanted(passage.page)])
    elif ALTO.search(text) or HOCR.search(text):
        assembly = Assembly(document)
        for page, sheet in enumerate(read_alto(text) if ALTO.search(text) else read_hocr(text), 1):
            if is_wanted(page):
                assembly.add(sheet, page)
        assembly.finish()
    else:
        return None
    if not any(line.text.strip() for line in document.lines):
        raise InputError(
            f"no text was found on {'the pages picked' if options.pages else 'its pages'}"
        )
    return document


def _json_value(text: str) -> object:
    try:
        value, end = json.JSONDecoder().raw_decode(text.strip())
    except (ValueError, RecursionError):
        raise InputError("the JSON is truncated or damaged") from None
    if text.strip()[end:]:
        raise InputError("it holds several documents; put each line in a file of its own")
    return value
