"""Type text on a page and age it, as a stand-in for a scanned typescript.

`^` raises the next character by half a line, as a typist rolls the platen. A run of `_` is a
rule, and `│` is a drawn upright rule.
"""

from functools import cache
from pathlib import Path

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

DPI = 200
PITCH, LEADING = 20, 36  # pixels for a character and for a line
MARGIN = 3  # characters


@cache
def typeface(size=32):
    return ImageFont.truetype(
        Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSansMono.ttf"), size
    )


def place(column, line):
    """The middle of a character's cell on a page made by `type_page`."""
    return (MARGIN + column + 0.5) * PITCH, (MARGIN + line + 0.5) * LEADING


def type_page(text, size=None, wear=0.0, seed=1):
    """`wear` runs from 0, a clean page, to 1. Without `size` the page just holds the text."""
    random = np.random.default_rng(seed)
    lines = text.strip("\n").split("\n")
    size = size or tuple(map(round, place(max(map(len, lines)) + MARGIN, len(lines) + MARGIN)))
    page = Image.new("L", size, 255)
    pen = ImageDraw.Draw(page)
    for row, line in enumerate(lines):
        column, lift = 0, 0
        for character in line:
            if character == "^":
                lift = 0.4 * LEADING
                continue
            x, y = place(column, row)
            if character == "_":
                pen.line((x - PITCH / 2, y, x + PITCH / 2, y), 0, 2)
            elif character == "│":
                pen.line((x, y - LEADING / 2, x, y + LEADING / 2), 0, 2)
            else:
                spot = np.array([x, y - lift]) + random.uniform(-wear, wear, 2)
                pen.text(
                    tuple(spot), character, int(random.uniform(0, 90 * wear)), typeface(), "mm"
                )
            column, lift = column + 1, 0
    return _aged(page, wear, random) if wear else page


def _aged(page, wear, random):
    pen = ImageDraw.Draw(page)
    for x, y in random.uniform((0, 0), page.size, (int(40 * wear), 2)):
        pen.ellipse((x, y, x + 2, y + 2), 110)
    page = page.rotate(0.6 * wear, Image.Resampling.BICUBIC, fillcolor=255)
    shade = np.linspace(1 - 0.15 * wear, 1 - 0.03 * wear, page.width)
    return Image.fromarray(
        (np.asarray(page.filter(ImageFilter.GaussianBlur(wear))) * shade).astype(np.uint8)
    )


def save_pdf(pages, path, **metadata):
    first, *rest = pages
    undated = {"creationDate": None, "modDate": None}
    first.save(path, save_all=True, append_images=rest, resolution=DPI, **undated, **metadata)
    return path
