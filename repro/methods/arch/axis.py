"""The shape of a symmetric arch axis, by Cochrane's formula and by Whitney's.

`z` runs from 0 at the crown to 1 at the springing: the horizontal distance from the crown over
half the span. A drop is measured down from the crown, in the unit of the span and the rise.
"""

import numpy as np
from numpy.typing import ArrayLike

from repro.methods.arrays import Vector, floats, require_positive, require_within

# Whitney's formulas are 0/0 for a uniform load. This near to it they give the parabola.
SMALLEST_SHAPE = 1e-4
LARGEST_SHAPE = 8.0


def cochrane_axis(z: ArrayLike, span: float, rise: float) -> Vector:
    """Drop of Cochrane's axis for a filled spandrel: 4rl(c² + 24c⁵r)/(1 + 3r).

    r is the rise over the span l, and c = z/2.
    """
    require_positive(span=span, rise=rise)
    ratio, c = rise / span, half_span_fraction(z) / 2
    return 4 * rise * (c**2 + 24 * c**5 * ratio) / (1 + 3 * ratio)


def cochrane_slope(z: ArrayLike, span: float, rise: float) -> Vector:
    """Tangent of the slope of Cochrane's axis. At the springing it is 4r(1 + 7.5r)/(1 + 3r)."""
    require_positive(span=span, rise=rise)
    ratio, c = rise / span, half_span_fraction(z) / 2
    return 4 * ratio * (2 * c + 120 * c**4 * ratio) / (1 + 3 * ratio)


def whitney_axis(z: ArrayLike, rise: float, load_ratio: float) -> Vector:
    """Drop of Whitney's axis, the transformed catenary r(cosh kz − 1)/(g − 1), cosh k = g.

    It is the line of pressure of a dead load that grows in step with the drop. `load_ratio` g
    is the load at the springing over that at the crown: 1 (a parabola) or more.
    """
    require_positive(rise=rise)
    k = _shape(load_ratio)
    return floats(rise * (np.sinh(k * half_span_fraction(z) / 2) / np.sinh(k / 2)) ** 2)


def whitney_slope(z: ArrayLike, span: float, rise: float, load_ratio: float) -> Vector:
    """Tangent of the slope of Whitney's axis."""
    require_positive(span=span, rise=rise)
    k = _shape(load_ratio)
    return floats(rise / span * k * np.sinh(k * half_span_fraction(z)) / np.sinh(k / 2) ** 2)


def whitney_load_ratio(springing_slope: float, span: float, rise: float) -> float:
    """The load ratio whose axis meets the springing at this tangent, of 4·rise/span or more."""
    require_positive(span=span, rise=rise)
    shapes = np.linspace(SMALLEST_SHAPE, LARGEST_SHAPE, 4001)
    slopes = 2 * rise / span * shapes / np.tanh(shapes / 2)
    require_within("the springing slope", springing_slope, slopes[0], slopes[-1])
    return float(np.cosh(np.interp(springing_slope, slopes, shapes)))


def dead_thrust_coefficient(load_ratio: float) -> float:
    """C in H = C·q·l²/r on Whitney's axis, q being the load at the crown. 1/8 for a parabola."""
    k = _shape(load_ratio)
    return float(np.sinh(k / 2) ** 2 / (2 * k**2))


def half_span_fraction(z: ArrayLike) -> Vector:
    """`z` without its sign, since both halves are alike."""
    require_within("z, the distance from the crown over half the span,", z, -1, 1)
    return np.abs(floats(z))


def _shape(load_ratio: float) -> float:
    if not load_ratio >= 1:
        raise ValueError("the load ratio, springing over crown, must be 1 or more")
    return max(float(np.arccosh(load_ratio)), SMALLEST_SHAPE)
