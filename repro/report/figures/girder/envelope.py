"""The range of moment and shear along a girder, against what its bars can carry."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.report.figures.registry import drawing
from repro.report.figures.style import (
    CORRECTED,
    GREY,
    GUIDE,
    INDEPENDENT,
    LIMIT,
    PRINTED,
    SMALL,
    WASH,
    add_legend,
    group_thousands,
    with_unit,
)
from repro.report.figures.versions import best, versions

PANEL_HEIGHT = 2.4  # inches
CEILING: dict[str, Any] = {"color": GREY, "linewidth": 0.8, "linestyle": (0, (1, 2))}


@drawing("girder-envelope")
def draw_envelope(
    figure: Figure,
    *,
    panels: Sequence[Mapping[str, Any]],
    marks: Mapping[str, Any] | None = None,
    unit: str = "ft",
) -> None:
    """Each panel has a `label`, and the `least` and `greatest` effect at each `x`.

    It may have `printed` points and `capacity` lines, each with `x` and `y`. A capacity has a
    `label`, and may be `mirrored` about zero or be a `ceiling`. `marks` names places on the girder.
    """
    figure.set_figheight(0.9 + PANEL_HEIGHT * len(panels))
    rows = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, panel in zip(rows, panels, strict=True):
        _draw_range(axes, panel)
        for capacity in panel.get("capacity", ()):
            style = CEILING if capacity.get("ceiling") else LIMIT
            for sign in (1, -1) if capacity.get("mirrored") else (1,):
                x, y = best(capacity["x"]), sign * best(capacity["y"])
                axes.plot(x, y, label=capacity["label"], **style)
        axes.axhline(0, **GUIDE)
        for place in (marks or {}).values():
            axes.axvline(best(place)[0], zorder=0, **GUIDE)
        axes.set_ylabel(panel["label"])
        axes.margins(x=0.015)
        group_thousands(axes)
    for name, place in (marks or {}).items():
        above = rows[0].get_xaxis_transform()
        rows[0].text(best(place)[0], 1.02, name, ha="center", fontsize=SMALL, transform=above)
    rows[-1].set_xlabel(with_unit("Distance along the bridge", unit))
    add_legend(figure, columns=3)


def _draw_range(axes: Axes, panel: Mapping[str, Any]) -> None:
    axes.fill_between(best(panel["x"]), best(panel["least"]), best(panel["greatest"]), color=WASH)
    for bound in ("least", "greatest"):
        for series, (y, x) in versions(panel[bound], panel["x"]):
            if series is CORRECTED:
                axes.plot(x, y, **series.line())
            elif series is INDEPENDENT:
                axes.plot(x, y, **series.points(markersize=4.5, markeredgewidth=0.8))
    if points := panel.get("printed"):
        axes.plot(best(points["x"]), best(points["y"]), **PRINTED.points(markersize=7))
