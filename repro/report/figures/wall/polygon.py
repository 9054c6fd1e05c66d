"""A foundation's forces laid end to end, for when its outline is not known."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from repro.report.figures.registry import drawing
from repro.report.figures.style import SMALL, add_legend, number_label, with_unit
from repro.report.figures.versions import best, versions
from repro.report.figures.wall.forces import ARROW, draw_pressure


@drawing("force-polygon", height=3.8)
def draw_polygon(
    figure: Figure,
    *,
    labels: Sequence[str],
    down: Any,
    across: Any,
    resultant: Any,
    width: Any,
    pressure: Mapping[str, Any],
    unit: str = "ft",
    force_unit: str = "kip",
    pressure_unit: str = "psf",
) -> None:
    """Each force has a label, and parts `down` and `across`. `resultant` is their sum's size."""
    axes, base = figure.subplots(1, 2, width_ratios=(3, 2))
    steps = np.column_stack([best(across), best(down)])
    corners = np.vstack([[0, 0], steps.cumsum(axis=0)])
    for label, start, step in zip(labels, corners, steps, strict=False):
        axes.annotate("", tuple(start + step), tuple(start), arrowprops=ARROW | {"shrinkA": 0})
        text = f"{label} {number_label(np.hypot(*step), 3)}"
        middle = tuple(start + step / 2)
        axes.annotate(text, middle, (8, 0), textcoords="offset points", fontsize=SMALL, va="center")
    sizes = ["Resultant:"]
    for series, (size,) in versions(resultant):
        end = corners[-1] * size[0] / np.hypot(*corners[-1])
        axes.plot([0, end[0]], [0, end[1]], **series.line())
        sizes.append(f"{series.label.lower()} {number_label(size[0], 3)}")
    halfway = tuple(corners[-1] / 2)
    axes.annotate(
        "\n".join(sizes), halfway, (-6, -6), textcoords="offset points", ha="right", va="top"
    ).set_fontsize(SMALL)
    axes.update_datalim(corners)
    axes.set_aspect("equal", adjustable="datalim")
    axes.invert_yaxis()
    axes.set_title("Polygon of forces")
    axes.set(xlabel=with_unit("Horizontal", force_unit), ylabel=with_unit("Vertical", force_unit))
    draw_pressure(base, pressure, best(width)[0], None, pressure_unit)
    base.set_xlabel(with_unit("Along the base", unit))
    add_legend(figure)
