"""Loadings, which the hand methods and the frame model both take. Lengths are in feet."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from repro.methods.arch import PointLoad, UniformLoad
from repro.methods.arch.statics import Load
from repro.methods.arrays import require_positive
from repro.study.library.itemwise import rows
from repro.study.method import Method


@dataclass(frozen=True, slots=True)
class ArchLoading:
    loads: tuple[Load, ...] = ()


def point_loads(forces: ArrayLike, positions: ArrayLike) -> ArchLoading:
    return ArchLoading(tuple(PointLoad(*row) for row in rows(forces, positions)))


def uniform_load(intensity: ArrayLike, start: ArrayLike, end: ArrayLike) -> ArchLoading:
    return ArchLoading(tuple(UniformLoad(*row) for row in rows(intensity, start, end)))


def division_loading(span: float, loads: ArrayLike, widths: ArrayLike) -> ArchLoading:
    """Both halves of a symmetric load, each division's weight spread over its width.

    Widths are scaled to fill half the span, since those read from a drawing seldom do.
    """
    require_positive(span=span, widths=widths)
    weights, shares = np.transpose(rows(loads, widths))
    edges = span / 2 * np.r_[0, np.cumsum(shares)] / shares.sum()
    joints = span / 2 + np.r_[-edges[:0:-1], edges]
    return uniform_load(np.r_[weights[::-1], weights] / np.diff(joints), joints[:-1], joints[1:])


METHODS = [
    Method(point_loads, {"forces": "lb", "positions": "ft"}),
    Method(uniform_load, {"intensity": "lb/ft", "start": "ft", "end": "ft"}),
    Method(division_loading, {"span": "ft", "loads": "lb", "widths": "ft"}),
]
