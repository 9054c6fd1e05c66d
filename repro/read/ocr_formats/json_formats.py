"""The JSON of Docling, marker, olmOCR and Mistral OCR, as passages."""

import html
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from repro.model.errors import InputError
from repro.model.location import Box
from repro.read import limits
from repro.read.ocr_formats.passages import Passage

TAG = re.compile(r"</?(?!su[pb]\b)[a-z][^<>]*>")


def passages_of(value: Any) -> list[Passage]:
    if isinstance(value, list):  # older marker gives its pages alone
        value = {"children": value}
    keys = set(value) if isinstance(value, dict) else set()
    read: Callable[[Any], Iterator[Passage]]
    if "texts" in keys and "body" in keys:
        name, read = "Docling", _docling
    elif "children" in keys:
        name, read = "marker", _marker
    elif "text" in keys and "attributes" in keys:
        name, read = "olmOCR", _olmocr
    elif "pages" in keys:
        name, read = "Mistral OCR", _mistral
    else:
        raise InputError("this JSON is not that of Docling, marker, olmOCR or Mistral OCR")
    try:
        return [passage for passage in read(value) if passage.text.strip()]
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        raise InputError(
            f"this JSON resembles that of {name}, but parts of it are missing"
        ) from None


def _olmocr(document: Any) -> Iterator[Passage]:
    text = document["text"]
    for start, end, page in document["attributes"].get("pdf_page_numbers") or [(0, len(text), 1)]:
        yield Passage(text[start:end], int(page))


def _mistral(document: Any) -> Iterator[Passage]:
    for page in document["pages"]:
        text = page["markdown"]
        for table in page.get("tables") or ():
            text = text.replace(f"[{table['id']}]({table['id']})", f"\n{table['content']}\n")
        yield Passage(text, int(page["index"]) + 1)


def _marker(block: Any, page: int = 1) -> Iterator[Passage]:
    if numbered := re.match(r"/page/(\d+)/", block.get("id") or ""):
        page = int(numbered[1]) + 1
    children, markup = block.get("children") or [], block.get("html") or ""
    if "<table" in markup:
        filled = [cell for cell in children if TAG.sub("", cell["html"]).strip()]
        rows = _with_dollars(markup).replace("</tr>", "</tr>\n")
        yield Passage(rows, page, _marker_box(block), [_marker_box(cell) for cell in filled])
    elif children:
        for child in children:
            yield from _marker(child, page)
    else:
        text = TAG.sub("", re.sub(r"<br ?/?>|</p>|</li>", "\n", _with_dollars(markup)))
        yield Passage(html.unescape(text).strip(), page, _marker_box(block))


def _with_dollars(markup: str) -> str:
    def delimited(match: re.Match[str]) -> str:
        dollars = "$$" if "block" in match[1] else "$"
        return f"{dollars}{match[2].strip()}{dollars}"

    return re.sub(r"<math([^<>]*)>([^<]*)</math>", delimited, markup)


def _marker_box(block: Any) -> Box | None:
    if not block.get("bbox"):
        return None
    left, top, right, bottom = map(float, block["bbox"])
    return left, top, right, bottom


def _docling(document: Any) -> Iterator[Passage]:
    """The items hang in a tree from `body`, which gives their order."""
    waiting, seen, page = [document["body"]], set(), 1
    while waiting:
        item = waiting.pop()
        for child in reversed(item.get("children") or []):
            if child["$ref"] not in seen:
                seen.add(child["$ref"])
                _, kind, index = child["$ref"].split("/")
                waiting.append(document[kind][int(index)])
        place = (item.get("prov") or [{}])[0]
        page = int(place.get("page_no", page))
        height = document.get("pages", {}).get(str(page), {}).get("size", {}).get("height", 0)
        box = _docling_box(place.get("bbox"), height)
        if cells := (item.get("data") or {}).get("table_cells"):
            for caption in item.get("captions") or ():
                text = document["texts"][int(caption["$ref"].split("/")[2])]
                waiting = [other for other in waiting if other is not text]
                yield Passage(text["text"], page)
            cells = sorted(
                cells, key=lambda c: (c["start_row_offset_idx"], c["start_col_offset_idx"])
            )
            boxes = [
                _docling_box(cell.get("bbox"), height) for cell in cells if cell["text"].strip()
            ]
            yield Passage(_docling_table(cells), page, box, boxes)
        elif item.get("label") == "formula" and item.get("text"):
            yield Passage(f"$${item['text']}$$", page, box)
        else:
            yield Passage(item.get("text") or item.get("orig") or "", page, box)


def _docling_table(cells: list[Any]) -> str:
    """As HTML, a row to a line. Docling leaves out the cells that are empty."""
    rows: dict[int, list[Any]] = defaultdict(list)
    for cell in cells:
        rows[cell["start_row_offset_idx"]].append(cell)
    lines = []
    for row in rows.values():
        markup, column = "", 0
        for cell in row:
            start, span = cell["start_col_offset_idx"], int(cell.get("col_span", 1))
            limits.check_table(len(rows), start + span, 1)
            tag = "th" if cell.get("column_header") else "td"
            markup += f"<{tag}></{tag}>" * (start - column)
            markup += f'<{tag} colspan="{span}">' if span > 1 else f"<{tag}>"
            markup += f"{html.escape(' '.join(cell['text'].split()), quote=False)}</{tag}>"
            column = start + span
        lines.append(f"<tr>{markup}</tr>")
    return "<table>" + "\n".join(lines) + "</table>"


def _docling_box(box: Any, page_height: float) -> Box | None:
    if not box:
        return None
    left, top, right, bottom = (float(box[edge]) for edge in "ltrb")
    if box.get("coord_origin") == "BOTTOMLEFT":
        top, bottom = page_height - top, page_height - bottom
    return left, top, right, bottom
