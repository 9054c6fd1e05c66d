"""Stresses against their allowables, and across the depth of a section."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.report.figures import style
from repro.report.figures.registry import drawing
from repro.report.figures.versions import best, versions

# The share of its row that a group of bars fills.
GROUP = 0.78


@drawing("arch-stresses")
def draw_stresses(
    figure: Figure, *, labels: Sequence[str], stress: Any, limit: Any, unit: str = ""
) -> None:
    rows = np.arange(len(labels))
    limits = np.broadcast_to(best(limit), rows.shape)
    found = list(versions(stress))
    if not found:
        raise ValueError("there is no stress to draw")
    thickness = GROUP / len(found)
    figure.set_figheight(1.0 + 0.2 * len(found) * len(labels))
    axes = figure.subplots()
    margin = axes.get_yaxis_transform()
    for tier, (series, (values,)) in enumerate(found):
        levels = rows + thickness * (tier + 0.5) - GROUP / 2
        axes.barh(levels, values, 0.85 * thickness, **series.bars())
        for level, value, allowed in zip(levels, values, limits, strict=True):
            if np.isfinite(value):
                over = value > allowed
                text = style.number_label(value) + ("  over" if over else "")
                colour = style.FAULT if over else style.INK
                axes.text(
                    1.01, level, text, transform=margin, va="center", size=style.SMALL, color=colour
                )
    for row, allowed in zip(rows, limits, strict=True):
        axes.plot([allowed] * 2, [row - 0.5, row + 0.5], label="Allowable", **style.LIMIT)
    axes.set_yticks(rows, [style.shortened(label, 26, 2) for label in labels])
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.set_xlabel(style.with_unit("Stress", unit))
    style.group_thousands(axes, "x")
    style.add_legend(figure)


@drawing("arch-section-stress", height=3.0)
def draw_section_stress(
    figure: Figure, *, cases: Sequence[Mapping[str, Any]], unit: str = "", length_unit: str = ""
) -> None:
    grid = figure.subplots(1, len(cases), sharex=True, sharey=True, squeeze=False).ravel()
    for axes, case in zip(grid, cases, strict=True):
        _stress_diagram(axes, case)
        if "limit" in case:
            axes.axvline(best(case["limit"])[0], label="Allowable", **style.LIMIT)
        axes.set_title(style.shortened(case["title"], 90 // len(cases), 2))
        axes.set_xlabel(style.with_unit("Compression", unit))
        style.group_thousands(axes, "x")
    grid[0].set_ylabel(style.with_unit("From the top face", length_unit))
    grid[0].invert_yaxis()
    style.add_legend(figure)


def _stress_diagram(axes: Axes, case: Mapping[str, Any]) -> None:
    reach = case.get("compressed_depth", case["depth"])
    for series, columns in versions(case["top"], case["bottom"], case["depth"], reach):
        top, bottom, depth, compressed = (column[0] for column in columns)
        # Beyond the neutral axis of a cracked section, the stress stays at that of the far face.
        bend = (bottom, compressed) if top > bottom else (top, depth - compressed)
        stresses, levels = [top, bend[0], bottom], [0, bend[1], depth]
        if series is style.CORRECTED:
            axes.fill_betweenx(levels, stresses, color=style.WASH)
        axes.plot(stresses, levels, **series.line())
    axes.axvline(0, **style.GUIDE)
    for face in (0, best(case["depth"])[0]):
        axes.axhline(face, **style.GUIDE)
