"""From a figure's specification to its SVG and PNG, the same bytes every time."""

import difflib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from repro.model.errors import StudyError
from repro.model.study import FigureSpec
from repro.report.figures import style
from repro.report.figures.registry import find_drawing, known_kinds

PNG_DPI = 170
PNG_COLOURS = 96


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
            figure.canvas.draw()
        except (TypeError, ValueError, LookupError) as error:
            # The data of a figure come from a study file, which anyone may have written.
            raise StudyError(
                f"figure {spec.name}: its data do not suit the kind {spec.kind!r} ({error})"
            ) from error
        figure.set_layout_engine(None)
        yield figure


def save_figure(spec: FigureSpec, svg: Path, png: Path) -> None:
    with drawn(spec) as figure:
        assert isinstance(figure.canvas, FigureCanvasAgg)
        image = Image.fromarray(np.asarray(figure.canvas.renderer.buffer_rgba())).convert("RGB")
        # A palette shrinks a drawing to a third, and this way of choosing one keeps its fills.
        indexed = image.quantize(PNG_COLOURS, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
        indexed.save(png, dpi=(PNG_DPI, PNG_DPI))
        figure.savefig(svg, metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
