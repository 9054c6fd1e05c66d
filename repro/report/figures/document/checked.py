"""A map of what was checked, along the length of the document."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from repro.model.audit import Audit
from repro.model.check import Status
from repro.model.study import FigureSpec
from repro.report.coverage import Coverage
from repro.report.figures import style
from repro.report.figures.registry import drawing
from repro.report.wording import counted

MAX_BINS = 80
LEAST_BIN = {"line": 4, "page": 1}
MIN_BINS = 10
MIN_PAGES = 6
"""A shorter scan is mapped by its lines."""
ROUND_STEPS = [1, 2, 5, 10]
MARKERS = {
    Status.DISCREPANCY: {"marker": "v", "color": style.FAULT},
    Status.DOUBTFUL: {"marker": "o", "color": style.INK, "markerfacecolor": "none"},
    Status.UNREADABLE: {"marker": "x", "color": style.GREY},
}


def map_of_checks(audit: Audit) -> FigureSpec | None:
    coverage, lines = Coverage.of(audit), audit.document.lines
    if not coverage.checked and not coverage.unchecked:
        return None
    unit = "page" if len({line.page for line in lines}) >= MIN_PAGES else "line"
    positions = [(line.page or 1) if unit == "page" else line.number for line in lines]
    first, last = min(positions), max(positions)
    length = last - first + 1
    width = max(math.ceil(length / MAX_BINS), min(LEAST_BIN[unit], math.ceil(length / MIN_BINS)))
    edges = np.arange(first, last + width + 1, width).clip(max=last + 1) - 0.5

    def per_bin(numbers: list[int]) -> list[int]:
        return list(map(int, np.histogram([positions[n - 1] for n in numbers], edges)[0]))

    findings = {
        str(status): [positions[c.location.line - 1] for c in audit.checks if c.status is status]
        for status in MARKERS
        if coverage.statuses[status]
    }
    caption = (
        f"Each bar covers {counted(width, unit)} of the source, and counts lines with a number. "
        "A line is checked if one of its numbers enters a check. "
        "No figure of the original stands behind this one."
    )
    data = {
        "unit": unit,
        "edges": edges.tolist(),
        "checked": per_bin(coverage.checked),
        "unchecked": per_bin(coverage.unchecked),
        "findings": findings,
    }
    return FigureSpec("map-of-checks", "map-of-checks", "What was checked", caption, data)


@drawing("map-of-checks", height=2.3)
def draw_map_of_checks(
    figure: Figure,
    *,
    unit: str,
    edges: list[float],
    checked: list[int],
    unchecked: list[int],
    findings: dict[str, list[int]],
) -> None:
    if findings:
        strip = 0.2 * len(findings)
        figure.set_figheight(figure.get_figheight() + strip)
        marks, axes = figure.subplots(2, sharex=True, height_ratios=[strip, 1.5])
        for row, (status, positions) in enumerate(findings.items()):
            marks.axhline(row, color=style.WASH, linewidth=0.8)
            marker = {"linestyle": "none", "markersize": 4.5, "markeredgewidth": 0.7}
            marks.plot(positions, [row] * len(positions), **marker, **MARKERS[Status(status)])
        names = [f"{status.capitalize()} ({len(at):,})" for status, at in findings.items()]
        marks.set_yticks(range(len(findings)), names)
        marks.set_ylim(len(findings) - 0.5, -0.5)
        marks.tick_params(length=0)
        marks.spines[:].set_visible(False)
    else:
        axes = figure.subplots()
    solid = style.CORRECTED.bars(label=f"Checked ({sum(checked):,})", linewidth=0)
    axes.stairs(checked, edges, fill=True, **solid)
    pale = {"facecolor": style.RULE, "label": f"Not checked ({sum(unchecked):,})"}
    axes.stairs(np.add(checked, unchecked), edges, baseline=checked, fill=True, **pale)
    axes.set_xlim(edges[0], edges[-1])
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=ROUND_STEPS, integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=ROUND_STEPS, integer=True))
    style.group_thousands(axes, "x")
    axes.set_xlabel(f"Place in the source ({unit})")
    axes.set_ylabel("Lines with a number")
    style.add_legend(figure)
