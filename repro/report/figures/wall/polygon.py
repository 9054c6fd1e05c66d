"""A foundation's forces laid end to end, for when its outline is not known."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from repro.report.figures.registry import drawing
from repro.report.figures.style import SMALL, add_legend, number_label, with_unit
from repro.report.figures.versions import best, versions
from repro.report.figures.wall.base import ARROW, draw_pressure, draw_table, single_values


@drawing("force-polygon", height=4.3)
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
    grid = figure.add_gridspec(2, 2, width_ratios=(3, 2), height_ratios=(6, 1))
    axes, base = figure.add_subplot(grid[0, 0]), figure.add_subplot(grid[0, 1])
    steps = np.column_stack([best(across), best(down)])
    corners = np.vstack([[0, 0], steps.cumsum(axis=0)])
    for label, start, step in zip(labels, corners, steps, strict=False):
        axes.annotate("", tuple(start + step), tuple(start), arrowprops=ARROW | {"shrinkA": 0})
        text = f"{label} {number_label(np.hypot(*step), 3)}"
        middle = tuple(start + step / 2)
        axes.annotate(text, middle, (8, 0), textcoords="offset points", fontsize=SMALL, va="center")
    for series, (size,) in versions(resultant):
        end = corners[-1] * size[0] / np.hypot(*corners[-1])
        axes.plot([0, end[0]], [0, end[1]], **series.line())
    axes.update_datalim(corners)
    axes.set_aspect("equal", adjustable="datalim")
    axes.invert_yaxis()
    axes.set_title("Polygon of forces")
    axes.set(xlabel=with_unit("Horizontal", force_unit), ylabel=with_unit("Vertical", force_unit))
    greatest = draw_pressure(base, pressure, best(width)[0], None, pressure_unit)
    base.set_xlabel(with_unit("Along the base", unit))
    rows = [(with_unit("Resultant", force_unit), single_values(resultant)), greatest]
    draw_table(figure.add_subplot(grid[1, :]), rows)
    add_legend(figure)
