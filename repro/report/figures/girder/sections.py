"""Cross-sections with their bars, and the steel required of each."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.transforms import Bbox

from repro.report.figures.registry import drawing
from repro.report.figures.style import CONCRETE, FAULT, INK, SMALL, number_label
from repro.report.figures.versions import best, versions

COLUMNS = 3
LARGEST = 1.9  # inches on the page, for the greatest dimension
ABOVE, BELOW = 0.12, 1.05  # inches, over each row and for the lines under it
LEADING = 11  # points
MOST_BARS = 200
BAR_PITCH = 2.2  # diameters, centre to centre
BAR_COVER = 2.0  # diameters, from a face to the centre


@drawing("beam-sections")
def draw_sections(
    figure: Figure, *, sections: Sequence[Mapping[str, Any]], unit: str = "in"
) -> None:
    """Each has a `title`, `width`, `height`, bar `diameter`, and so many `bottom` and `top` bars.

    A T has a `flange` thickness and `flange_width`. `required` and `furnished` are areas of
    tension steel. All are drawn to one scale.
    """
    rows = [sections[start : start + COLUMNS] for start in range(0, len(sections), COLUMNS)]
    tallest = [max(_size(section, "height") for section in row) for row in rows]
    widest = max(max(_size(one, "width"), _size(one, "flange_width")) for one in sections)
    scale = LARGEST / max(widest, *tallest)
    column = figure.get_figwidth() / COLUMNS
    top = scale * sum(tallest) + (ABOVE + BELOW) * len(rows)
    figure.set_figheight(top)
    # The axes are placed by hand, in inches, since a layout engine would not keep one scale.
    figure.set_layout_engine("none")
    to_figure = figure.dpi_scale_trans - figure.transFigure
    for row, height in zip(rows, tallest, strict=True):
        bottom = top - ABOVE - scale * height
        for index, section in enumerate(row):
            own = _size(section, "height")
            place = Bbox.from_bounds(index * column, bottom, column, scale * own)
            axes = figure.add_axes(place.transformed(to_figure).bounds)
            axes.set(xlim=np.array([-0.5, 0.5]) * column / scale, ylim=(-own, 0))
            _draw_section(axes, section)
            _write_steel(axes, section, unit)
        top = bottom - BELOW


def _size(section: Mapping[str, Any], name: str) -> float:
    return float(best(section.get(name, 0))[0])


def _draw_section(axes: Axes, section: Mapping[str, Any]) -> None:
    width, height, flange = (_size(section, name) for name in ("width", "height", "flange"))
    half = np.array([max(_size(section, "flange_width"), width)] * 2 + [width] * 2) / 2
    levels = np.array([0, -flange, -flange, -height])
    axes.fill([*half, *-half[::-1]], [*levels, *levels[::-1]], clip_on=False, **CONCRETE)
    axes.set_axis_off()
    diameter = _size(section, "diameter")
    for face, level, inward in (("bottom", -height, 1), ("top", 0, -1)):
        for x, depth in _bar_places(round(_size(section, face)), width, diameter):
            axes.add_patch(Circle((x, level + inward * depth), diameter / 2, color=INK, lw=0))


def _bar_places(count: int, width: float, diameter: float) -> list[tuple[float, float]]:
    """As few rows as will hold the bars, evenly filled from the face inward."""
    if count > MOST_BARS or diameter <= 0:
        raise ValueError(f"a face may have {MOST_BARS} bars at most, and they need a diameter")
    reach = max(width / 2 - BAR_COVER * diameter, 0)
    in_a_row = int(2 * reach / (BAR_PITCH * diameter)) + 1
    rows = np.array_split(np.arange(count), max(math.ceil(count / in_a_row), 1))
    return [
        (x, (BAR_COVER + BAR_PITCH * level) * diameter)
        for level, row in enumerate(rows)
        for x in (np.linspace(-reach, reach, len(row)) if len(row) != 1 else [0.0])
    ]


def _write_steel(axes: Axes, section: Mapping[str, Any], unit: str) -> None:
    """The title, and under it the steel furnished against each version of the steel needed."""

    def write(line: float, across: float, text: str, **look: Any) -> None:
        offset = across, -LEADING * line
        place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
        axes.annotate(text, (0.5, 0), offset, **place, **{"fontsize": SMALL, **look})

    size = " × ".join(number_label(_size(section, name)) for name in ("width", "height"))
    write(1.3, 0, f"{section['title']}, {size} {unit}", ha="center", fontsize=9.5)
    furnished = _size(section, "furnished")
    rows = [("Furnished", furnished)]
    rows += [
        (f"Needed, {s.label.lower()}", area[0]) for s, (area,) in versions(section["required"])
    ]
    for line, (name, area) in enumerate(rows):
        colour = FAULT if area > furnished else INK
        write(2.5 + line, -66, name, color=colour)
        write(2.5 + line, 50, f"{area:.2f} {unit}²", ha="right", color=colour)
        if area > furnished:
            write(2.5 + line, 53, "short", color=colour, style="italic")
