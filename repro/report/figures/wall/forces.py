"""The forces on an abutment, pier or wall, their resultant, and the pressure under its base."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.report.figures.registry import drawing
from repro.report.figures.style import CONCRETE, GREY, SMALL, Series, add_legend, with_unit
from repro.report.figures.versions import Vector, best, versions
from repro.report.figures.wall.base import (
    ARROW,
    LINE_HEIGHT,
    Row,
    draw_pressure,
    draw_table,
    single_values,
)

DRAWING_HEIGHT = 3.2  # inches
MARGINS = 1.5
SQUAT = 1.5
"""An outline this many times as wide as it is high stands above its pressures, not beside them."""
SQUAT_HEIGHTS = 2.3, 1.2  # inches, for the outline and for the pressures
ARROW_SHARE = 0.13  # of the outline's size: an arrow shows a direction and not an amount
RESULTANT_SHARE = 0.2
NUMBER_RING = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "linewidth": 0.6}


@drawing("wall-forces")
def draw_forces(
    figure: Figure,
    *,
    outline: Mapping[str, Any],
    forces: Sequence[Mapping[str, Any]],
    resultant: Mapping[str, Any],
    pressures: Sequence[Mapping[str, Any]],
    allowable: Any = None,
    ground: Sequence[Mapping[str, Any]] = (),
    unit: str = "ft",
    force_unit: str = "kip",
    pressure_unit: str = "psf",
) -> None:
    """The `outline` and each `ground` line have `x` from the toe and `y` above the base.

    A force has a `label`, its `x` and `y`, and parts `down` and `push` (towards the toe). The
    `resultant` has those parts and its `x` on the base. Each of `pressures` is a load case with a
    `title` and the pressure at the two `edges`.
    """
    if not pressures:
        raise ValueError("there is no pressure to draw")
    is_squat = bool(np.ptp(best(outline["x"])) > SQUAT * np.ptp(best(outline["y"])))
    table_height = LINE_HEIGHT * (len(forces) + len(pressures) + 2)
    axes, panels, table = _lay_out(figure, len(pressures), table_height, is_squat)
    width, size = _draw_outline(axes, outline, ground)
    rows: list[Row] = []
    for number, force in enumerate(forces, 1):
        _draw_force(axes, force, number, ARROW_SHARE * size)
        rows.append((with_unit(f"{number}  {force['label']}", force_unit), _sizes(force)))
    _draw_resultant(axes, resultant, RESULTANT_SHARE * size)
    rows.append((with_unit("Resultant, from the toe", unit), single_values(resultant["x"])))
    axes.set(xlabel=with_unit("From the toe", unit), ylabel=with_unit("Height", unit))
    for panel, case in zip(panels, pressures, strict=True):
        rows.append(draw_pressure(panel, case, width, allowable, pressure_unit))
    for panel in panels if is_squat else panels[-1:]:
        panel.set_xlabel(with_unit("From the toe", unit))
    draw_table(table, rows)
    add_legend(figure, columns=3)


def _lay_out(
    figure: Figure, cases: int, table_height: float, is_squat: bool
) -> tuple[Axes, list[Axes], Axes]:
    """Axes for the outline, for each case's pressure on one scale, and for the table."""
    if is_squat:
        heights = [*SQUAT_HEIGHTS, table_height]
        grid = figure.add_gridspec(3, cases, height_ratios=heights)
        outline, places = grid[0, :], [grid[1, case] for case in range(cases)]
    else:
        heights = [DRAWING_HEIGHT / cases] * cases + [table_height]
        grid = figure.add_gridspec(cases + 1, 2, width_ratios=(3, 2), height_ratios=heights)
        outline, places = grid[:-1, 0], [grid[case, 1] for case in range(cases)]
    figure.set_figheight(sum(heights) + MARGINS)
    axes, first = figure.add_subplot(outline), figure.add_subplot(places[0])
    panels = [first, *(figure.add_subplot(place, sharey=first) for place in places[1:])]
    return axes, panels, figure.add_subplot(grid[-1, :])


def _draw_outline(
    axes: Axes, outline: Mapping[str, Any], ground: Sequence[Mapping[str, Any]]
) -> tuple[float, float]:
    """Gives the base's width and the outline's greater dimension."""
    x, y = best(outline["x"]), best(outline["y"])
    width = float(x.max())
    axes.fill(x, y, **CONCRETE)
    for line in ground:
        axes.plot(best(line["x"]), best(line["y"]), color=GREY, linewidth=1, label="Ground")
    third: dict[str, Any] = {"color": GREY, "linewidth": 4, "solid_capstyle": "butt"}
    axes.plot([width / 3, 2 * width / 3], [0, 0], label="Middle third", **third)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_title("Forces, and their resultant at the base")
    return width, float(max(np.ptp(x), np.ptp(y)))


def _backward(down: Vector, push: Vector) -> Vector:
    """The direction from a force's point back along its line."""
    parts = np.array([push[0], down[0]])
    return np.asarray(parts / (np.hypot(*parts) or 1.0))


def _draw_force(axes: Axes, force: Mapping[str, Any], number: int, length: float) -> None:
    point = np.array([best(force["x"])[0], best(force["y"])[0]])
    tail = point + length * _backward(best(force.get("down", 0)), best(force.get("push", 0)))
    centred: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": SMALL}
    axes.annotate(
        str(number), tuple(point), tuple(tail), arrowprops=ARROW, bbox=NUMBER_RING, **centred
    )
    axes.update_datalim([tail + (tail - point) / 3])


def _draw_resultant(axes: Axes, resultant: Mapping[str, Any], length: float) -> None:
    parts = resultant["down"], resultant.get("push", 0)
    for series, (x, down, push) in versions(resultant["x"], *parts):
        run, rise = length * _backward(down, push)
        axes.plot([x[0], x[0] + run], [0, rise], **series.line())
        head = {**ARROW, "color": series.colour, "mutation_scale": 16, "linewidth": 0}
        axes.annotate("", (x[0], 0), (x[0] + run, rise), arrowprops=head)


def _sizes(force: Mapping[str, Any]) -> dict[Series, float]:
    parts = [force[name] for name in ("down", "push") if name in force]
    return {series: float(np.linalg.norm(found)) for series, found in versions(*parts)}
