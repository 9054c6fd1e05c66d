"""An arch rib as a plane frame in PyNite: the independent check on the hand methods.

It shares no code with them. Straight members join points on the axis, and bend and shorten.
x runs right and y up, loads act downward, thrust is positive in compression, and a positive
moment puts the intrados in tension. Any consistent units will do.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]

# Areas are multiplied by this to make a rib that does not shorten.
RIGID = 1e6


@dataclass(frozen=True, slots=True)
class FrameCase:
    """One loading.

    `points` are (force, x) and `patches` are (load per horizontal length, from x, to x).
    `strain` is the rib's free lengthening: α·t, or negative for shrinkage.
    """

    points: Sequence[tuple[float, float]] = ()
    patches: Sequence[tuple[float, float, float]] = ()
    strain: float = 0.0


@dataclass(frozen=True, slots=True, eq=False)
class FrameForces:
    """At each node: the upward and rightward forces from the part left of it, and the moment."""

    horizontal: Vector
    vertical: Vector
    moment: Vector


def analyse_frame_rib(
    x: ArrayLike,
    y: ArrayLike,
    inertia: ArrayLike,
    area: ArrayLike,
    modulus: float,
    cases: Sequence[FrameCase],
    hinges: Sequence[int] = (),
    shortens: bool = True,
) -> list[FrameForces]:
    """The forces under each case, on a rib whose end nodes are held.

    `x` and `y` are the nodes from left to right; `inertia` and `area` are each one value, or one
    for every member. `hinges` are the indices of nodes, ends included, that carry no moment.
    """
    across, up = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if across.size < 3 or across.shape != up.shape or not np.all(np.diff(across) > 0):
        raise ValueError("a frame rib needs three nodes or more, from left to right")
    inertias = np.broadcast_to(np.asarray(inertia, dtype=float), across.size - 1)
    areas = np.broadcast_to(np.asarray(area, dtype=float), across.size - 1)
    if not (np.all(inertias > 0) and np.all(areas > 0) and modulus > 0):
        raise ValueError("inertia, area and modulus must be greater than zero")
    areas = areas * (1 if shortens else RIGID)

    model = _frame(across, up, inertias, areas, modulus, hinges)
    chords = np.array([np.diff(across), np.diff(up)]).T
    stiffness = (modulus * areas / np.hypot(*chords.T))[:, None] * chords
    for number, case in enumerate(cases):
        model.add_load_combo(str(number), {str(number): 1.0})
        _add_loads(model, str(number), case, across)
        _add_expansion(model, str(number), case.strain * stiffness)
    model.analyze_linear(check_stability=False)
    return [_forces(model, str(n), case.strain * stiffness) for n, case in enumerate(cases)]


def _frame(
    x: Vector, y: Vector, inertias: Vector, areas: Vector, modulus: float, hinges: Sequence[int]
) -> Any:
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("rib", modulus, modulus / 2.4, 0.2, 0.0)
    last = x.size - 1
    for node in range(last + 1):
        held = node in (0, last)
        model.add_node(f"N{node}", x[node], y[node], 0.0)
        model.def_support(f"N{node}", held, held, True, True, True, held)
    for member, (inertia, area) in enumerate(zip(inertias, areas, strict=True)):
        name = f"M{member}"
        model.add_section(name, area, inertia, inertia, inertia)
        model.add_member(name, f"N{member}", f"N{member + 1}", "rib", name)
        model.def_releases(name, Rzi=member in hinges, Rzj=member + 1 == last and last in hinges)
    return model


def _add_loads(model: Any, name: str, case: FrameCase, x: Vector) -> None:
    places = [at for _, at in case.points] + [at for patch in case.patches for at in patch[1:]]
    if not all(x[0] <= at <= x[-1] for at in places):
        raise ValueError(f"a load must lie between {x[0]:g} and {x[-1]:g}")
    holders = [max(int(np.searchsorted(x, at)) - 1, 0) for _, at in case.points]
    for index, member in enumerate(model.members.values()):
        left, width, length = x[index], x[index + 1] - x[index], member.L()
        for holder, (force, at) in zip(holders, case.points, strict=True):
            if holder == index:
                along = (at - left) / width * length
                model.add_member_pt_load(member.name, "FY", -force, along, name)
        for intensity, start, end in case.patches:
            first, last = np.clip((np.array([start, end]) - left) / width, 0, 1) * length
            if last > first:
                load = -intensity * width / length
                model.add_member_dist_load(member.name, "FY", load, load, first, last, name)


def _add_expansion(model: Any, name: str, pushes: Vector) -> None:
    """PyNite has no thermal load, so each member pushes its nodes apart with E·A·strain."""
    for member, push in zip(model.members.values(), pushes, strict=True):
        for direction, force in zip(("FX", "FY"), push, strict=True):
            if force:
                model.add_node_load(member.i_node.name, direction, -force, name)
                model.add_node_load(member.j_node.name, direction, force, name)


def _forces(model: Any, name: str, pushes: Vector) -> FrameForces:
    """PyNite gives what the nodes do to a member: FX, FY and an anticlockwise MZ at each end."""
    pieces = [piece for member in model.members.values() for piece in member.sub_members.values()]
    ends = np.array([piece.F(name).ravel() for piece in pieces])
    horizontal = np.r_[ends[:, 0] + pushes[:, 0], pushes[-1, 0] - ends[-1, 6]]
    vertical = np.r_[ends[:, 1] + pushes[:, 1], pushes[-1, 1] - ends[-1, 7]]
    return FrameForces(horizontal, vertical, np.r_[-ends[:, 5], ends[-1, 11]])
