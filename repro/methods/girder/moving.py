"""The true extremes of an effect as a vehicle crosses a determinate girder, either way.

Influence lines are straight between knots, so an extreme at a section comes with an axle on a
knot or just beside it. Trying those placings is exact, with no stepping.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from repro.methods.arrays import Vector, first_greatest
from repro.methods.girder.aasho import Vehicle
from repro.methods.girder.statics import SAME_PLACE, Effect, Girder, influence_line

BESIDE = 10 * SAME_PLACE


@dataclass(frozen=True, slots=True)
class Placing:
    """The `value` of an effect at `section`, with the axles on the girder that cause it."""

    value: float
    section: float
    positions: tuple[float, ...]
    loads: tuple[float, ...]


def worst_placing(
    girder: Girder, vehicle: Vehicle, effect: Effect, section: float, sign: int = 1
) -> Placing:
    """The placing that makes the effect greatest or, with a `sign` of -1, most negative."""
    positions, shares = _trials(girder, vehicle, effect, section)
    runs = _runs(vehicle)
    values = shares @ runs.T
    trial, run = np.unravel_index(first_greatest(sign * values), values.shape)
    acting = (runs[run] > 0) & (positions[trial] >= 0) & (positions[trial] <= girder.length)
    return Placing(
        float(values[trial, run]),
        section,
        tuple(map(float, positions[trial, acting])),
        tuple(map(float, np.array(vehicle.loads)[acting])),
    )


def envelope(
    girder: Girder, vehicle: Vehicle, effect: Effect, sections: ArrayLike
) -> tuple[Vector, Vector]:
    """The least and the greatest effect at each section."""
    runs = _runs(vehicle).T
    values = [_trials(girder, vehicle, effect, x)[1] @ runs for x in np.atleast_1d(sections)]
    return np.array([each.min() for each in values]), np.array([each.max() for each in values])


def greatest_moment(girder: Girder, vehicle: Vehicle) -> Placing:
    """The greatest sagging moment anywhere, which is always under an axle."""
    sections = np.unique([*girder.knots, *_summits(girder, vehicle)])
    section = sections[first_greatest(envelope(girder, vehicle, "moment", sections)[1])]
    return worst_placing(girder, vehicle, "moment", float(section))


def _trials(girder: Girder, vehicle: Vehicle, effect: Effect, at: float) -> tuple[Vector, Vector]:
    """A row for each placing worth trying: where the axles are, and what each contributes."""
    beside = BESIDE * girder.length * np.array([-1, 0, 1])
    stops = np.add.outer(np.append(girder.knots, at), beside).ravel()
    from_each_axle = np.subtract.outer(vehicle.offsets, vehicle.offsets)
    layouts = np.vstack([from_each_axle, -from_each_axle])
    positions = np.add.outer(stops, layouts).reshape(-1, len(vehicle.loads))
    return positions, influence_line(girder, effect, at, positions) * vehicle.loads


def _runs(vehicle: Vehicle) -> Vector:
    """A row of ones and zeros over the axles for each unbroken run of whole trucks."""
    axles = np.arange(len(vehicle.loads))
    cuts = sorted({0, *vehicle.ends, len(axles)})
    return np.array([(axles >= a) & (axles < b) for a, b in combinations(cuts, 2)], dtype=float)


def _summits(girder: Girder, vehicle: Vehicle) -> Iterator[float]:
    """Where the moment under an axle may peak.

    It follows one parabola until some axle crosses a knot, so three points of each stretch give
    its vertex.
    """
    runs = _runs(vehicle) * vehicle.loads
    from_each_axle = np.subtract.outer(vehicle.offsets, vehicle.offsets)
    for layout in np.unique(np.vstack([from_each_axle, -from_each_axle]), axis=0):
        crossings = np.subtract.outer(girder.knots, layout)
        edges = np.unique(np.clip(crossings, 0, girder.length))
        yield from edges
        for middle, reach in zip((edges[1:] + edges[:-1]) / 2, np.diff(edges) / 4, strict=True):
            before, at, after = (
                runs @ influence_line(girder, "moment", x, x + layout)
                for x in (middle - reach, middle, middle + reach)
            )
            bend = before - 2 * at + after
            shifts = (before - after)[bend < 0] / (2 * bend[bend < 0])
            yield from middle + reach * shifts[np.abs(shifts) < 2]
