"""Bending by the straight-line theory: plane sections, and no tension in the concrete.

Any consistent units, such as pounds and inches. `depth` is always the effective depth, from the
compressed face to the tension steel. `k` and `j` are the depth of the neutral axis and the lever
arm as fractions of it, `n` is the modular ratio, and `fc` and `fs` are the allowable stresses.
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class BalancedDesign:
    """The constants at which concrete and steel reach their allowable stresses together.

    `resistance` is the moment over b d², the K or R of the handbooks.
    """

    k: float
    j: float
    resistance: float
    steel_ratio: float


@dataclass(frozen=True, slots=True)
class DoubleReinforcement:
    """The moment that the concrete can balance, and the steel for the whole moment."""

    concrete_moment: float
    tension_steel: float
    compression_steel: float


@dataclass(frozen=True, slots=True)
class CrackedBeam:
    """The transformed section of a beam with its bars as furnished."""

    depth: float
    n: float
    neutral_axis: float
    inertia: float

    def stresses(self, moment: float) -> tuple[float, float]:
        """The greatest stress in the concrete, and the stress in the tension steel."""
        gradient = moment / self.inertia
        return gradient * self.neutral_axis, self.n * gradient * (self.depth - self.neutral_axis)

    def allowable_moment(self, fc: float, fs: float) -> float:
        """The moment at which the first of the two materials reaches its allowable stress."""
        concrete, steel = self.stresses(1.0)
        return min(fc / concrete, fs / steel)


def balanced_design(fc: float, fs: float, n: float) -> BalancedDesign:
    """The design constants of a rectangular section."""
    k = n * fc / (n * fc + fs)
    j = 1 - k / 3
    return BalancedDesign(k, j, fc * k * j / 2, fc * k / (2 * fs))


def depth_for_moment(moment: float, resistance: float, width: float) -> float:
    """The least depth of a slab or rectangular beam that needs no compression steel."""
    return math.sqrt(abs(moment) / (resistance * width))


def steel_for_moment(moment: float, fs: float, j: float, depth: float) -> float:
    """The area of tension steel for a moment of either sign."""
    return abs(moment) / (fs * j * depth)


def resisting_moment(steel: float, fs: float, j: float, depth: float) -> float:
    """The moment that an area of tension steel can carry."""
    return steel * fs * j * depth


def bracket_steel(load: float, arm: float, fs: float, j: float, depth: float) -> float:
    """The tension steel of a bracket taken as a short cantilever with `load` at `arm`."""
    return steel_for_moment(load * arm, fs, j, depth)


def tee_steel(moment: float, fs: float, depth: float, flange: float) -> float:
    """The steel of a T-beam, with the compression at the middle of a flange so thick."""
    return abs(moment) / (fs * (depth - flange / 2))


def tee_neutral_axis(pn: float, flange_ratio: float) -> float:
    """The k of the T-beam charts, which neglect the stem's compression.

    `pn` is n times the steel over flange width times depth; `flange_ratio` is thickness over depth.
    """
    within_flange = math.sqrt(2 * pn + pn**2) - pn
    if within_flange <= flange_ratio:
        return within_flange
    return (pn + flange_ratio**2 / 2) / (pn + flange_ratio)


def concrete_stress(fs: float, k: float, n: float) -> float:
    """The stress at the compressed face when the steel is at `fs`."""
    return fs * k / (n * (1 - k))


def compression_steel(
    added_tension_steel: float, k: float, cover: float, depth: float, creep: float = 2.0
) -> float:
    """The compression steel that balances the tension steel beyond a balanced section's.

    It lies `cover` below the face, and works at `creep` times its elastic stress (2 in the 1951
    ACI code, 1 before), but never at more than the tension steel's.
    """
    if cover >= k * depth:
        raise ValueError("the compression steel must lie above the neutral axis")
    return added_tension_steel / min(creep * (k - cover / depth) / (1 - k), 1.0)


def doubly_reinforced(
    moment: float,
    width: float,
    depth: float,
    cover: float,
    fc: float,
    fs: float,
    n: float,
    creep: float = 2.0,
) -> DoubleReinforcement:
    """A rectangular beam too shallow for its moment: a steel couple takes the excess."""
    design = balanced_design(fc, fs, n)
    carried = min(abs(moment), design.resistance * width * depth**2)
    added = (abs(moment) - carried) / (fs * (depth - cover))
    return DoubleReinforcement(
        carried,
        steel_for_moment(carried, fs, design.j, depth) + added,
        compression_steel(added, design.k, cover, depth, creep),
    )


def cracked_beam(
    width: float,
    depth: float,
    steel: float,
    n: float,
    flange_width: float = 0.0,
    flange: float = 0.0,
    top_steel: float = 0.0,
    cover: float = 0.0,
    creep: float = 1.0,
) -> CrackedBeam:
    """A rectangle, or a T with a stem of `width`, with any compression steel `cover` deep."""
    if min(width, depth, steel, n) <= 0:
        raise ValueError("a beam needs a width, a depth, tension steel and a modular ratio")
    bars = [(n * steel, depth), ((creep * n - 1) * top_steel, cover)]
    overhang = max(flange_width - width, 0.0)
    axis = _balance(width + overhang, bars)
    if axis > flange:
        axis = _balance(width, [*bars, (overhang * flange, flange / 2)])
    below_flange = max(axis - flange, 0.0)
    inertia = ((width + overhang) * axis**3 - overhang * below_flange**3) / 3
    inertia += sum(area * (level - axis) ** 2 for area, level in bars)
    return CrackedBeam(depth, n, axis, inertia)


def _balance(width: float, areas: list[tuple[float, float]]) -> float:
    """The depth about which a compressed rectangle balances areas at given depths."""
    total = sum(area for area, _ in areas)
    first_moment = sum(area * level for area, level in areas)
    return (math.sqrt(total**2 + 2 * width * first_moment) - total) / width
