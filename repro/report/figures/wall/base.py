"""The pressure under a base, and the table of values that goes with a drawing of forces."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes

from repro.report.figures.style import (
    CORRECTED,
    GREY,
    GUIDE,
    INK,
    LIMIT,
    SERIES,
    SMALL,
    WASH,
    Series,
    group_thousands,
    number_label,
    with_unit,
)
from repro.report.figures.versions import best, versions

LINE_HEIGHT = 0.17  # inches, for each row of the table
COLUMN_EDGES = (0.66, 0.82, 0.98)
ARROW: dict[str, Any] = {"arrowstyle": "-|>", "color": INK, "mutation_scale": 9, "shrinkB": 0}

Row = tuple[str, dict[Series, float]]


def draw_pressure(
    axes: Axes, case: Mapping[str, Any], width: float, allowable: Any, unit: str
) -> Row:
    """The diagram hangs below the base, as it is drawn on paper. Gives its row of the table."""
    greatest = {}
    for series, (edges,) in versions(case["edges"]):
        if series is CORRECTED:
            axes.fill_between([0, width], edges, facecolor=WASH, edgecolor=GREY, linewidth=0.5)
        axes.plot([0, width], edges, **series.line())
        greatest[series] = float(edges.max())
    if allowable is not None:
        axes.axhline(best(allowable)[0], label="Allowable", **LIMIT)
    axes.axhline(0, **GUIDE)
    axes.margins(y=0.08)
    axes.yaxis.set_inverted(True)
    axes.set(title=case["title"], ylabel=with_unit("Pressure", unit))
    group_thousands(axes)
    return with_unit(f"{case['title']}: greatest pressure", unit), greatest


def single_values(values: Any) -> dict[Series, float]:
    return {series: float(value[0]) for series, (value,) in versions(values)}


def draw_table(axes: Axes, rows: Sequence[Row]) -> None:
    """Values are tabulated, since labels this long would cover the drawing."""
    columns = [series for series in SERIES.values() if any(series in row for _, row in rows)]
    edges = COLUMN_EDGES[-len(columns) :]
    text: dict[str, Any] = {"fontsize": SMALL, "va": "center"}
    for edge, series in zip(edges, columns, strict=True):
        axes.text(edge, 0, series.label, ha="right", style="italic", **text)
    for line, (name, values) in enumerate(rows, 1):
        axes.text(0, line, name, **text)
        for edge, series in zip(edges, columns, strict=True):
            label = number_label(values[series]) if series in values else "–"
            axes.text(edge, line, label, ha="right", **text)
    axes.axhline(0.5, **GUIDE)
    axes.set(xlim=(0, 1), ylim=(len(rows) + 0.5, -0.5))
    axes.set_axis_off()
