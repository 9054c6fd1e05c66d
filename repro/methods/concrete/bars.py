"""Reinforcing bars, and the movement that joints must allow. Inches and pounds."""

import math

STEEL_POUNDS_PER_CUBIC_FOOT = 490.0

# ASTM A305. Up to No. 8 the number is the diameter in eighths of an inch. Nos. 9, 10 and 11 are
# round bars with the areas of the former 1, 1 1/8 and 1 1/4 in square bars.
AREAS = {2: 0.05, 3: 0.11, 4: 0.20, 5: 0.31, 6: 0.44, 7: 0.60, 8: 0.79, 9: 1.0, 10: 1.27, 11: 1.56}
DIAMETERS = {size: size / 8 for size in range(2, 9)} | {9: 1.128, 10: 1.27, 11: 1.41}


def bar_area(size: float) -> float:
    """The nominal area in sq in of a bar of No. 2 to No. 11."""
    return AREAS[_standard(size)]


def bar_perimeter(size: float) -> float:
    """The nominal perimeter in inches of a bar of No. 2 to No. 11."""
    return math.pi * DIAMETERS[_standard(size)]


def bar_weight(size: float, density: float = STEEL_POUNDS_PER_CUBIC_FOOT) -> float:
    """The weight in lb per ft of a bar of No. 2 to No. 11, for a density in lb per cu ft."""
    return bar_area(size) * density / 144


def round_bar_area(diameter: float) -> float:
    """The area of a plain round bar, as bars were sold before they had numbers."""
    return math.pi * diameter**2 / 4


def bar_spacing(required: float, one_bar: float, width: float = 12.0) -> float:
    """The widest spacing at which bars of area `one_bar` furnish `required` in each `width`."""
    return width * one_bar / required


def thermal_movement(length: float, temperature_range: float, expansion: float) -> float:
    """The free change in `length`. The range is a difference: 30 Celsius degrees are 54 F."""
    return length * temperature_range * expansion


def _standard(size: float) -> int:
    if size not in AREAS:
        raise ValueError(f"there is no bar No. {size:g}: the sizes are 2 to 11")
    return int(size)
