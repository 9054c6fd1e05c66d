"""Ribs, their reactions, and the forces at their sections. Units are feet and pounds."""

from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from repro.methods import arch
from repro.methods.arch import Rib, Station
from repro.methods.arch.influence import EFFECTS
from repro.methods.arch.reactions import AxialStrain
from repro.methods.arch.statics import Reactions, SectionForces
from repro.methods.arrays import Vector
from repro.study.library.arch_loads import ArchLoading
from repro.study.library.itemwise import columns, rows
from repro.study.method import Method

REACTIONS = {"horizontal": "lb", "vertical": "lb", "moment": "ft*lb"}
FORCES = {**REACTIONS, "thrust": "lb", "shear": "lb"}
STATION = {"x": "ft", "y": "ft", "angle": "rad"}
_FLEXIBILITIES = {"bending": "1/ft^3", "axial": "1/ft", "span": "ft"}


def tabulated_rib(
    x: ArrayLike,
    y: ArrayLike,
    bending: ArrayLike,
    axial: ArrayLike,
    span: float,
    right_level: float = 0.0,
) -> Rib:
    across, up, bends, shortens = np.transpose(rows(x, y, bending, axial))
    return Rib(across, up, bends, shortens, span, right_level)


def rib_stations(rib: Rib, x: ArrayLike) -> dict[str, Vector]:
    return columns([rib.station(at) for (at,) in rows(x)], STATION, np.shape(x))


def elastic_centre_reactions(rib: Rib, loading: ArchLoading) -> Reactions:
    return arch.elastic_centre_reactions(rib, loading.loads)


def least_work_reactions(rib: Rib, loading: ArchLoading, axial_strain: str = "full") -> Reactions:
    return arch.least_work_reactions(rib, loading.loads, cast(AxialStrain, axial_strain))


def three_hinged_reactions(
    span: float, hinge_x: float, hinge_y: float, loading: ArchLoading, right_level: float = 0.0
) -> Reactions:
    return arch.three_hinged_reactions(span, Station(hinge_x, hinge_y), loading.loads, right_level)


def forces_at(
    reactions: Reactions, x: ArrayLike, y: ArrayLike, angle: ArrayLike = 0.0
) -> dict[str, Vector]:
    forces: list[SectionForces] = [reactions.at(Station(*row)) for row in rows(x, y, angle)]
    return columns(forces, EFFECTS, np.broadcast(x, y, angle).shape)


METHODS = [
    Method(Rib.symmetric, {"from_crown": "ft", "y": "ft", **_FLEXIBILITIES}, name="symmetric_rib"),
    Method(tabulated_rib, {"x": "ft", "y": "ft", **_FLEXIBILITIES, "right_level": "ft"}),
    Method(
        Rib.from_axis, {"x": "ft", "y": "ft", "inertia": "ft^4", "area": "ft^2"}, name="axis_rib"
    ),
    Method(rib_stations, {"rib": Rib, "x": "ft"}, STATION),
    Method(
        arch.elastic_centre,
        {"rib": Rib},
        {
            **dict.fromkeys(("x", "y"), "ft"),
            **dict.fromkeys(("xx", "yy", "xy", "axial"), "1/ft"),
            "weight": "1/ft^3",
        },
    ),
    Method(elastic_centre_reactions, {"rib": Rib, "loading": ArchLoading}, REACTIONS),
    Method(
        least_work_reactions, {"rib": Rib, "loading": ArchLoading, "axial_strain": str}, REACTIONS
    ),
    Method(
        three_hinged_reactions,
        {
            "span": "ft",
            "hinge_x": "ft",
            "hinge_y": "ft",
            "loading": ArchLoading,
            "right_level": "ft",
        },
        REACTIONS,
    ),
    Method(arch.strain_reactions, {"rib": Rib, "strain": "", "modulus": "psf"}, REACTIONS),
    Method(arch.rib_shortening_reactions, {"rib": Rib, "thrust": "lb"}, REACTIONS),
    Method(forces_at, {"reactions": Reactions, **STATION}, FORCES),
]
