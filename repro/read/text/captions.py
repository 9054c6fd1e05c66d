"""The caption of a table, from the paragraphs next to it."""

import re

from repro.model.document import Grid, TextBlock

MAX_LINES_AWAY = 6
MAX_NUMBERED_LENGTH = 400
MAX_TITLE_LENGTH = 100

NUMBERED = re.compile(r"(?i:t ?a ?b ?l ?e|schedule)[ .:-]*(?i:no\.? *)?(?:\d|[IVXLC]+\b|[A-Z]\b)")
SENTENCE = re.compile(r"\S+ \S+ (?:is|are|was|shows|gives|lists|contains)\b")
MARKED = re.compile(r"\s*\\caption\*?\{(.{1,400}?)\}\s*(?:\\label.*)?$|Table: +(.{1,400})$")
NUMBERING = re.compile(r"^(?:\d{1,2}[.)]|[A-Za-z]\)) +|(?:\. ?-+| ?:)$")
MARKUP = re.compile(r"</?[a-z]+>|^#+| ;(?= )|\*\*|^[*_]|[*_]$")


def add_captions(blocks: list[TextBlock | Grid]) -> None:
    """The paragraphs stay in the document too, since a caption may state a given."""
    for index, block in enumerate(blocks):
        if isinstance(block, Grid) and not block.caption:
            above = blocks[max(0, index - 3) : index]
            below = [each for each in blocks[index + 1 : index + 2] if not _opens_float(each)]
            marked = _marked_caption([*above[-1:], *below], block)
            block.caption = marked or _caption_above(above, block.location.line)


def _opens_float(block: TextBlock | Grid) -> bool:
    return isinstance(block, TextBlock) and "\\begin" in block.lines[0].text


def _marked_caption(neighbours: list[TextBlock | Grid], grid: Grid) -> str:
    """LaTeX and Pandoc mark a caption, and allow it below the table too."""
    first, last = grid.location.line - MAX_LINES_AWAY, grid.location.last_line + MAX_LINES_AWAY
    lines = (line for block in neighbours if isinstance(block, TextBlock) for line in block.lines)
    marks = (MARKED.match(line.text) for line in lines if first <= line.number <= last)
    return next((mark[1] or mark[2] for mark in marks if mark), "")


def _caption_above(blocks: list[TextBlock | Grid], line: int) -> str:
    titles: list[str] = []
    for block in reversed(blocks):
        if isinstance(block, Grid) or line - block.lines[-1].number > MAX_LINES_AWAY:
            break
        texts = [MARKUP.sub("", each.text.strip()).strip() for each in block.lines]
        start = next((i for i, text in enumerate(texts) if NUMBERED.match(text)), None)
        text = " ".join(" ".join(texts[start:]).split())
        if start is not None and len(text) <= MAX_NUMBERED_LENGTH and not SENTENCE.match(text):
            return " ".join([text, *reversed(titles)])
        if not _is_title(text):
            is_under_maths = len(texts) > 1 and texts[-2].endswith("$") and _is_title(texts[-1])
            titles += texts[-1:] if is_under_maths and not titles else []
            break
        titles.append(text)
        line = block.lines[0].number
    return NUMBERING.sub("", titles[0]) if titles else ""


def _is_title(text: str) -> bool:
    if re.search(r"=|\$\$|\\(?:begin|end)|\|", text) or not re.search(r"[^\W\d_]", text):
        return False
    if text.isupper():
        return len(text) <= MAX_NUMBERED_LENGTH
    is_sentence = text.endswith((".", ",", ":", "-", "—")) and len(text.split()) > 7
    return len(text) <= MAX_TITLE_LENGTH and not is_sentence and not text[0].islower()
