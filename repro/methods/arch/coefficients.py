"""The chart coefficients of the approximate method, computed from the theory behind the charts.

Strassner's charts, Whitney's, and the handbooks' that follow them all describe one family of
fixed arches: the axis of `whitney_axis`, an inertia law, and bending strain alone. Two ratios
pick the arch, and the coefficients are free of its size and of its rise.
"""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from repro.methods.arch.axis import dead_thrust_coefficient, whitney_axis, whitney_slope
from repro.methods.arch.influence import UnitReactions, unit_reactions, worst_uniform_load
from repro.methods.arch.reactions import elastic_centre_reactions
from repro.methods.arch.rib import Rib, Station, elastic_centre
from repro.methods.arch.ring import InertiaLaw, inertia_law, ring_depth

# Enough for the sums to match the integrals to four figures, one more than a chart gives.
DIVISIONS = 400
LOAD_POSITIONS = 201


@dataclass(frozen=True, slots=True)
class ArchCoefficients:
    """For span l, rise r, crown inertia I and dead load q at the crown.

    `quarter_drop`: the axis lies this times r below the crown at the quarter point.
    `dead_thrust`: H = C·q·l²/r.
    `centre_drop`: the elastic centre lies this times r below the crown.
    `flexibility`: ∫y²ds/I = C·r²·l/I, so a change of temperature gives H = αtEI/(C·r²).
    """

    quarter_drop: float
    dead_thrust: float
    centre_drop: float
    flexibility: float


@dataclass(frozen=True, slots=True)
class LiveLoadCoefficients:
    """For a uniform load w at its worst: M = C·w·l², H = C·w·l²/r, and V = C·w·l at the section."""

    moment: float
    horizontal: float
    vertical: float


def arch_coefficients(load_ratio: float, inertia_ratio: float, law: InertiaLaw) -> ArchCoefficients:
    """The coefficients for dead load, temperature and rib shortening."""
    centre = elastic_centre(_unit_rib(load_ratio, inertia_ratio, law))
    quarter_drop = float(whitney_axis(0.5, 1.0, load_ratio))
    return ArchCoefficients(
        quarter_drop, dead_thrust_coefficient(load_ratio), 1 - centre.y, centre.yy
    )


def live_load_coefficients(
    load_ratio: float, inertia_ratio: float, law: InertiaLaw, section: float, sign: int
) -> LiveLoadCoefficients:
    """The greatest moment of one sign, +1 or −1, and the forces that go with it.

    `section` is a share of the span: 0 is the springing, 0.25 the quarter point, 0.5 the crown.
    """
    station = Station(section, 1 - float(whitney_axis(1 - 2 * section, 1.0, load_ratio)))
    lines = _unit_reactions(load_ratio, inertia_ratio, law).at(station)
    forces = worst_uniform_load(lines, 1.0, sign).forces
    return LiveLoadCoefficients(forces.moment, forces.horizontal, forces.vertical)


def mean_area_coefficient(
    load_ratio: float, inertia_ratio: float, law: InertiaLaw, rise_ratio: float
) -> float:
    """The area that resists rib shortening, over the crown's: l/(A_c·∫ds/A).

    The ring is a plain rectangle, and `rise_ratio` is the rise over the span.
    """
    z = (np.arange(DIVISIONS) + 0.5) / DIVISIONS
    secant = np.hypot(1, whitney_slope(z, 1.0, rise_ratio, load_ratio))
    return float(1 / np.mean(secant / ring_depth(z, secant, 1.0, inertia_ratio, law)))


def _unit_rib(load_ratio: float, inertia_ratio: float, law: InertiaLaw) -> Rib:
    x = (np.arange(DIVISIONS) + 0.5) / DIVISIONS
    z = 1 - 2 * x
    bending = inertia_law(z, inertia_ratio, law) / DIVISIONS
    return Rib(x, 1 - whitney_axis(z, 1.0, load_ratio), bending, np.zeros(DIVISIONS), 1.0)


@lru_cache(maxsize=16)
def _unit_reactions(load_ratio: float, inertia_ratio: float, law: InertiaLaw) -> UnitReactions:
    solve = partial(elastic_centre_reactions, _unit_rib(load_ratio, inertia_ratio, law))
    return unit_reactions(solve, np.linspace(0, 1, LOAD_POSITIONS))
