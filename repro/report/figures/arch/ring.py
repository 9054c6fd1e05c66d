"""The outline of an arch ring, drawn smoothly through tabulated points."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from matplotlib.axes import Axes

from repro.report.figures import style
from repro.report.figures.versions import Vector, best

CURVE_POINTS = 121


@dataclass(frozen=True, slots=True, eq=False)
class Ring:
    x: Vector
    y: Vector
    depth: Vector

    @classmethod
    def through(cls, x: Any, y: Any, depth: Any, depth_at: Any, half_of: float | None) -> Self:
        """`half_of` is the span, when positions run from the crown and stand for both halves."""
        from scipy.interpolate import CubicSpline, make_interp_spline

        across, up = whole(best(x), best(y), half_of)
        places, depths = whole(best(x if depth_at is None else depth_at), best(depth), half_of)
        fine = np.linspace(across[0], across[-1], CURVE_POINTS)
        thickness = make_interp_spline(places, depths, k=1)
        return cls(fine, CubicSpline(across, up)(fine), thickness(fine))

    def offset(self, distance: Vector, at: Vector | None = None) -> tuple[Vector, Vector]:
        """Points that lie `distance` from the axis, square to it, toward the extrados."""
        places = self.x if at is None else at
        angle = np.interp(places, self.x, np.arctan(np.gradient(self.y, self.x, edge_order=2)))
        return places - distance * np.sin(angle), self.height(places) + distance * np.cos(angle)

    def height(self, at: Vector) -> Vector:
        return np.asarray(np.interp(at, self.x, self.y))

    def depth_at(self, at: Vector) -> Vector:
        return np.asarray(np.interp(at, self.x, self.depth))

    def fill(self, axes: Axes) -> None:
        (top_x, top_y), (low_x, low_y) = self.offset(self.depth / 2), self.offset(-self.depth / 2)
        axes.fill(np.r_[top_x, low_x[::-1]], np.r_[top_y, low_y[::-1]], **style.CONCRETE)


def whole(x: Vector, values: Vector, half_of: float | None) -> tuple[Vector, Vector]:
    """Points from left to right, mirrored about the crown if they are those of one half."""
    values = np.broadcast_to(values, x.shape)
    if half_of is not None:
        x, values = half_of / 2 + np.r_[-x, x], np.r_[values, values]
    places, order = np.unique(x, return_index=True)
    return places, values[order]
