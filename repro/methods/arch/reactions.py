"""The reactions of fixed and three-hinged arches under loads, temperature and shortening.

The rib is linearly elastic, its supports are rigid, and shear strain is neglected. Signs are
those of `statics`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from repro.methods.arch.rib import ElasticCentre, Rib, Station, elastic_centre
from repro.methods.arch.statics import Load, Reactions, cantilever, require_on_span
from repro.methods.arrays import Vector, require_positive

# How the rib's own shortening enters. "none": it does not. "thrust": every section is taken to
# carry the horizontal thrust, as most hand methods do. "full": each carries its true thrust.
AxialStrain = Literal["none", "thrust", "full"]

# A rib whose centres lie this near to one straight line is a beam.
FLATNESS = 1e-12


def elastic_centre_reactions(rib: Rib, loads: Sequence[Load]) -> Reactions:
    """A fixed arch by the elastic centre, with Σds/A added to the thrust's denominator.

    An unsymmetric rib couples the thrust and the shear through Σxy·ds/I.
    """
    require_on_span(loads, rib.span)
    centre = elastic_centre(rib)
    weighted = cantilever(loads, rib.x)[1] * rib.bending
    found = _from_centre(
        centre,
        turn=float(weighted.sum()),
        lift=float(weighted @ (rib.x - centre.x)),
        spread=-float(weighted @ (rib.y - centre.y)),
    )
    return replace(found, loads=tuple(loads))


def least_work_reactions(
    rib: Rib, loads: Sequence[Load], axial_strain: AxialStrain = "full"
) -> Reactions:
    """A fixed arch of any shape, from the three equations that make its strain energy least.

    The unknowns are the reactions at the left springing. With "full" axial strain these are the
    equations of Melick's form of the elastic theory.
    """
    require_on_span(loads, rib.span)
    _require_arched(elastic_centre(rib))
    carried, moment = cantilever(loads, rib.x)
    unit_moments = np.array([-rib.y, rib.x, np.ones(rib.x.size)])
    unit_thrusts = _unit_thrusts(rib, axial_strain)
    bent, shortened = unit_moments * rib.bending, unit_thrusts * rib.axial
    flexibility = bent @ unit_moments.T + shortened @ unit_thrusts.T
    movement = bent @ moment + shortened @ (carried * unit_thrusts[1])
    horizontal, vertical, fixing = map(float, np.linalg.solve(flexibility, movement))
    return Reactions(horizontal, vertical, fixing, tuple(loads))


def three_hinged_reactions(
    span: float, hinge: Station, loads: Sequence[Load], right_level: float = 0.0
) -> Reactions:
    """An arch hinged at both springings and at `hinge`, by statics alone."""
    require_positive(span=span)
    require_on_span(loads, span)
    height = hinge.y - right_level * hinge.x / span
    if not (0 < hinge.x < span and height > 0):
        raise ValueError("the middle hinge must lie above the line between the springings")
    about_hinge, about_end = cantilever(loads, [hinge.x, span])[1]
    horizontal = float(about_end * hinge.x / span - about_hinge) / height
    return Reactions(horizontal, float(about_end + horizontal * right_level) / span, 0, (*loads,))


def strain_reactions(rib: Rib, strain: float, modulus: float) -> Reactions:
    """A fixed arch whose whole rib would lengthen by `strain` if it were free.

    The strain is α·t for a rise of temperature, and negative for a fall or for shrinkage.
    """
    require_positive(modulus=modulus)
    stress = strain * modulus
    return _from_centre(elastic_centre(rib), 0.0, stress * rib.right_level, stress * rib.span)


def rib_shortening_reactions(rib: Rib, thrust: float) -> Reactions:
    """What a fixed arch loses as it shortens under a horizontal `thrust` found by statics.

    It acts like a fall of temperature: −H·Σ(ds/A)/(Σy²ds/I + Σds/A) when symmetric. The
    reactions of the elastic centre and of least work include it already.
    """
    centre = elastic_centre(rib)
    return _from_centre(centre, 0.0, 0.0, -thrust * centre.axial)


def _from_centre(centre: ElasticCentre, turn: float, lift: float, spread: float) -> Reactions:
    """The reactions that undo these movements (times E) of the elastic centre."""
    _require_arched(centre)
    yy = centre.yy + centre.axial
    determinant = centre.xx * yy - centre.xy**2
    horizontal = (spread * centre.xx + lift * centre.xy) / determinant
    vertical = (lift * yy + spread * centre.xy) / determinant
    moment = turn / centre.weight - vertical * centre.x + horizontal * centre.y
    return Reactions(horizontal, vertical, moment)


def _require_arched(centre: ElasticCentre) -> None:
    if centre.xx * centre.yy - centre.xy**2 <= FLATNESS * centre.xx**2:
        raise ValueError("the rib is straight, so it is no arch")


def _unit_thrusts(rib: Rib, axial_strain: AxialStrain) -> Vector:
    """The thrust in each division from a unit horizontal, vertical and moment reaction."""
    thrusts = np.zeros((3, rib.x.size))
    if axial_strain == "full":
        angles = rib.angles
        thrusts[:2] = np.cos(angles), np.sin(angles)
    elif axial_strain == "thrust":
        thrusts[0] = 1
    elif axial_strain != "none":
        raise ValueError(f"axial strain is 'none', 'thrust' or 'full', not {axial_strain!r}")
    return thrusts
