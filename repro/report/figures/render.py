"""From a figure's specification to its SVG and PNG, the same bytes every time."""

import difflib
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Annotation
from PIL import Image

from repro.model.errors import StudyError
from repro.model.study import FigureSpec
from repro.report.figures import style
from repro.report.figures.registry import find_drawing, known_kinds

PNG_DPI = 170
PALETTE_STEP = 16
"""Colours that agree to within this, of 256, share one entry of a PNG's palette."""

_COORDINATES = re.compile(r' (?:d|x|y)="[^"]*"|(?<=transform=")translate\([^)]*')
_SPARE_DECIMALS = re.compile(r"(?<=\.\d\d)\d+")
_PATH_SPACING = re.compile(r"\s*([MLQCz])\s*")
_INDENT = re.compile(r"^ +", re.MULTILINE)


class UnsuitableDataError(StudyError):
    """A changed digit in the source can cause this, so it costs the figure and not the audit."""


@contextmanager
def drawn(spec: FigureSpec) -> Iterator[Figure]:
    """The figure, laid out, in the house style and whatever the user's matplotlibrc says."""
    drawing = find_drawing(spec.kind)
    if drawing is None:
        nearest = difflib.get_close_matches(spec.kind, known_kinds(), 1, 0)[0]
        raise StudyError(f"figure {spec.name}: no kind {spec.kind!r}; did you mean {nearest!r}?")
    with matplotlib.style.context(["default", style.SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure((style.WIDTH, drawing.height), PNG_DPI, layout="constrained")
        FigureCanvasAgg(figure)
        try:
            drawing.draw(figure, **spec.data)
            _spare_the_layout(figure)
            figure.canvas.draw()
        except (TypeError, ValueError, LookupError) as error:
            # The data of a figure come from a study file, which anyone may have written.
            raise UnsuitableDataError(
                f"figure {spec.name}: its data do not suit the kind {spec.kind!r} ({error})"
            ) from error
        figure.set_layout_engine(None)
        yield figure


def _spare_the_layout(figure: Figure) -> None:
    """Arrows and tables lie inside their axes, and measuring them is slow."""
    for axes in figure.axes:
        for text in axes.texts:
            if not axes.axison or (isinstance(text, Annotation) and text.arrow_patch):
                text.set_in_layout(False)


def save_figure(spec: FigureSpec, svg: Path, png: Path) -> None:
    drawing = io.StringIO()
    with drawn(spec) as figure:
        assert isinstance(figure.canvas, FigureCanvasAgg)
        image = Image.fromarray(np.asarray(figure.canvas.renderer.buffer_rgba())).convert("RGB")
        with_palette(image).save(png, dpi=(PNG_DPI, PNG_DPI))
        unsigned = dict.fromkeys(["Date", "Creator", "Format", "Type"])
        figure.savefig(drawing, format="svg", metadata=unsigned)
    svg.write_text(_compact(drawing.getvalue()), encoding="utf-8", errors="replace", newline="\n")


def with_palette(image: Image.Image) -> Image.Image:
    """A third of the size. The commonest colours, which are the fills, stay exactly as they are."""
    counted: list[Any] = image.getcolors(image.width * image.height) or []
    distinct: dict[tuple[int, ...], tuple[int, ...]] = {}
    for _, colour in sorted(counted, reverse=True):
        distinct.setdefault(tuple(part // PALETTE_STEP for part in colour), colour)
    palette = Image.new("P", (1, 1))
    palette.putpalette([part for colour in list(distinct.values())[:256] for part in colour])
    return image.quantize(palette=palette, dither=Image.Dither.NONE)


def _compact(svg: str) -> str:
    """Coordinates to a hundredth of a point, which also hides most of a solver's noise."""

    def shortened(attribute: re.Match[str]) -> str:
        return _PATH_SPACING.sub(r"\1", _SPARE_DECIMALS.sub("", attribute[0]))

    # Every letter names its glyph, so the font's name is a fifth of the file.
    return _INDENT.sub("", _COORDINATES.sub(shortened, svg)).replace("STIXGeneral-Regular-", "g")
