"""The forces on an abutment, pier or wall, their resultant, and the pressure under its base."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.report.figures.registry import drawing
from repro.report.figures.style import (
    CONCRETE,
    GREY,
    GUIDE,
    INK,
    LIMIT,
    SMALL,
    add_legend,
    group_thousands,
    number_label,
    with_unit,
)
from repro.report.figures.versions import Vector, best, versions

ARROW_SHARE = 0.13  # of the drawing's size; arrows show direction, and labels the size
RESULTANT_SHARE = 0.22
ARROW: dict[str, Any] = {"arrowstyle": "-|>", "color": INK, "mutation_scale": 9, "shrinkB": 0}


@drawing("wall-forces", height=4.4)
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
    grid = figure.add_gridspec(len(pressures), 2, width_ratios=(3, 2))
    axes = figure.add_subplot(grid[:, 0])
    x, y = best(outline["x"]), best(outline["y"])
    width, size = float(x.max()), float(max(np.ptp(x), np.ptp(y)))
    axes.fill(x, y, **CONCRETE)
    for line in ground:
        axes.plot(best(line["x"]), best(line["y"]), color=GREY, linewidth=1, label="Ground")
    axes.plot([width / 3, 2 * width / 3], [0, 0], color=INK, linewidth=3.5, label="Middle third")
    for force in forces:
        _draw_force(axes, force, ARROW_SHARE * size)
    parts = resultant["down"], resultant.get("push", 0)
    for series, (at, down, push) in versions(resultant["x"], *parts):
        tail = RESULTANT_SHARE * size * _direction(down, push)
        axes.plot(at + np.array([0, tail[0]]), [0, tail[1]], **series.line())
        axes.plot(at, [0], **series.points(label=None, markersize=6))
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.2, 0.08)
    axes.set_title(f"{with_unit('Forces', force_unit)}, and the resultant at the base")
    axes.set(xlabel=with_unit("From the toe", unit), ylabel=with_unit("Height", unit))
    for row, case in enumerate(pressures):
        panel = figure.add_subplot(grid[row, 1])
        draw_pressure(panel, case, width, allowable, pressure_unit)
    panel.set_xlabel(with_unit("From the toe", unit))
    add_legend(figure, columns=3)


def draw_pressure(
    axes: Axes, case: Mapping[str, Any], width: float, allowable: Any, unit: str
) -> None:
    """The diagram hangs below the base, as it is drawn on paper."""
    peaks = []
    for series, (edges,) in versions(case["edges"]):
        axes.plot([0, 0, width, width], [0, *edges, 0], **series.line())
        peaks.append(f"{series.label.lower()} {number_label(edges.max())}")
    if allowable is not None:
        axes.axhline(best(allowable)[0], label="Allowable", **LIMIT)
    axes.axhline(0, **GUIDE)
    axes.margins(y=0.08)
    axes.invert_yaxis()
    axes.set(title=case["title"], ylabel=with_unit("Pressure", unit))
    legend = "\n".join(["Greatest:", *peaks])
    axes.text(0.5, 0.88, legend, ha="center", va="top", fontsize=SMALL, transform=axes.transAxes)
    group_thousands(axes)


def _direction(down: Vector, push: Vector) -> Vector:
    """From a force's point back along its line."""
    backward = np.array([push[0], down[0]])
    return backward / (np.hypot(*backward) or 1.0)


def _draw_force(axes: Axes, force: Mapping[str, Any], length: float) -> None:
    point = np.array([best(force["x"])[0], best(force["y"])[0]])
    parts = force.get("down", 0), force.get("push", 0)
    direction = _direction(*map(best, parts))
    tail = point + length * direction
    printed, corrected = (
        number_label(float(np.hypot(*(_version(part, name) for part in parts))), 3)
        for name in ("printed", "corrected")
    )
    amount = corrected if printed == corrected else f"{corrected}\n(printed {printed})"
    is_level = abs(direction[0]) > 2 * abs(direction[1])
    axes.annotate("", tuple(point), tuple(tail), arrowprops=ARROW)
    axes.update_datalim([tail + length * direction])
    axes.text(
        *tail,
        f"{force['label']} {amount}",
        fontsize=SMALL,
        ha=("left" if direction[0] > 0 else "right") if is_level else "center",
        va="center" if is_level else "bottom",
    )


def _version(values: Any, name: str) -> float:
    found = values.get(name) if isinstance(values, Mapping) else None
    return float(best(values)[0] if found is None else found)
