"""hOCR and ALTO give words with their boxes, from which the layout finds the tables."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser
from statistics import median
from xml.etree import ElementTree

from repro.model.errors import InputError
from repro.model.location import Box
from repro.read.scan.sheet import LEADER, Sheet, Word, inverse, moved

HOCR_LINES = {"ocr_line", "ocr_header", "ocr_caption", "ocr_textfloat", "ocrx_line"}
HOCR_WORDS = {"ocrx_word", "ocr_word"}
THINNEST_PICTURE = 0.05  # of its length; what is thinner is a rule
SHORTEST_SLOPE = 8  # type sizes that a line must span to show the page's skew


@dataclass(slots=True)
class _Page:
    lines: list[list[Word]] = field(default_factory=lambda: [[]])
    rules: list[Box] = field(default_factory=list)


def read_hocr(text: str) -> list[Sheet]:
    parser = _HocrParser()
    parser.feed(text)
    return [_sheet(page) for page in parser.pages]


class _HocrParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pages: list[_Page] = []
        self._word: Word | None = None
        self._depth = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        kinds, title = set((attributes.get("class") or "").split()), attributes.get("title") or ""
        edges = re.search(r"\bbbox" + r" +(-?\d{1,9})" * 4, title)
        self._depth += tag == "span"
        if "ocr_page" in kinds:
            self.pages.append(_Page())
        elif self.pages and edges:
            left, top, right, bottom = map(float, edges.groups())
            if kinds & HOCR_LINES:
                self.pages[-1].lines.append([])
            elif "ocr_separator" in kinds:
                self.pages[-1].rules.append((left, top, right, bottom))
            elif kinds & HOCR_WORDS:
                percent = re.search(r"x_wconf +(\d{1,3})", title)
                confidence = int(percent[1]) / 100 if percent else None
                self._word, self._depth = Word("", left, top, right, bottom, confidence), 1

    def handle_data(self, data: str) -> None:
        if self._word:
            self._word = replace(self._word, text=self._word.text + data.strip())

    def handle_endtag(self, tag: str) -> None:
        self._depth -= tag == "span"
        if self._word and not self._depth:
            self.pages[-1].lines[-1].append(self._word)
            self._word = None


def read_alto(text: str) -> list[Sheet]:
    if "<!ENTITY" in text:
        raise InputError("ALTO that defines XML entities is not read")
    try:
        return [
            _sheet(_alto_page(page)) for page in ElementTree.fromstring(text).iterfind(".//{*}Page")
        ]
    except (ElementTree.ParseError, KeyError, ValueError):
        raise InputError("the ALTO is truncated or damaged") from None


def _alto_page(element: ElementTree.Element) -> _Page:
    page = _Page()
    for line in element.iterfind(".//{*}TextLine"):
        page.lines.append([])
        for string in line.iterfind("{*}String"):
            confidence = float(string.attrib["WC"]) if "WC" in string.attrib else None
            page.lines[-1].append(Word(string.attrib["CONTENT"], *_alto_box(string), confidence))
    for box in map(_alto_box, element.iterfind(".//{*}GraphicalElement")):
        short, long = sorted((box[2] - box[0], box[3] - box[1]))
        if short < THINNEST_PICTURE * long:
            page.rules.append(box)
    return page


def _alto_box(element: ElementTree.Element) -> Box:
    left, top, width, height = (
        float(element.attrib[n]) for n in ("HPOS", "VPOS", "WIDTH", "HEIGHT")
    )
    if not math.isfinite(left + top + width + height):
        raise ValueError
    return left, top, left + width, top + height


def _sheet(page: _Page) -> Sheet:
    """The words with their lines made level."""
    lines = [kept for line in page.lines if (kept := [word for word in line if word.text.strip()])]
    size = Sheet([word for line in lines for word in line]).type_size
    slopes = [
        (line[-1].middle - line[0].middle) / (line[-1].centre - line[0].centre)
        for line in lines
        if line[-1].centre - line[0].centre > SHORTEST_SLOPE * size
    ]
    slope = median(slopes) if len(slopes) > 2 else 0.0
    levelling = (1, slope, 0, -slope, 1, 0)
    words: list[Word] = []
    for line in lines:
        level = [Word(w.text, *moved(w.box, levelling), w.confidence) for w in line]
        top, bottom = median(word.top for word in level), median(word.bottom for word in level)
        for word in level:
            is_mark = word.height < 0.55 * size  # a sign or a point has a box of its own height
            words += _with_leaders(replace(word, top=top, bottom=bottom) if is_mark else word)
    return Sheet(words, [moved(rule, levelling) for rule in page.rules], inverse(levelling))


def _with_leaders(word: Word) -> Iterator[Word]:
    """`Cement.....2.26` may come as one word."""
    pitch = (word.right - word.left) / len(word.text)
    for part in re.finditer(r"(\.{3,}|…+)|(?:(?!\.{3}|…).)+", word.text):
        left, right = (word.left + pitch * index for index in part.span())
        text = re.sub(r"(?<=\d)·(?=\d)", ".", part[0])
        yield replace(word, text=LEADER if part[1] else text, left=left, right=right)
