"""Stresses under thrust and moment. Units are inches and pounds."""

import numpy as np
from numpy.typing import ArrayLike

from repro.methods.arch.arrays import Vector
from repro.methods.eccentric import Section, cracked_stresses, required_depth, uncracked_stresses
from repro.study.library.arch_analysis import columns
from repro.study.library.arch_loads import rows
from repro.study.method import Method

_ACTIONS = {"thrust": "lb", "moment": "in*lb"}
_SECTION: dict[str, str | type] = {
    "width": "in",
    "depth": "in",
    "steel": "in^2",
    "cover": "in",
    "modular_ratio": "",
}
_PROPERTIES = {"area": "in^2", "inertia": "in^4"}
_STRESSES = {
    **dict.fromkeys(("top", "bottom", "greatest", "least"), "psi"),
    **dict.fromkeys(("top_steel", "bottom_steel", "steel_compression", "steel_tension"), "psi"),
    "compressed_depth": "in",
}


def transformed_section(
    width: float, depth: ArrayLike, steel: ArrayLike, cover: float, modular_ratio: float = 15.0
) -> dict[str, Vector]:
    sections = [Section(width, h, bars, cover, modular_ratio) for h, bars in rows(depth, steel)]
    return columns(sections, _PROPERTIES, np.broadcast(depth, steel).shape)


def section_stresses(
    thrust: ArrayLike,
    moment: ArrayLike,
    width: float,
    depth: ArrayLike,
    steel: ArrayLike = 0.0,
    cover: ArrayLike = 0.0,
    modular_ratio: float = 15.0,
    cracked: bool = False,
    displaced: bool = True,
) -> dict[str, Vector]:
    solve = cracked_stresses if cracked else uncracked_stresses
    cases = (thrust, moment, depth, steel, cover)
    found = [
        solve(Section(width, h, bars, inset, modular_ratio, displaced), force, bending)
        for force, bending, h, bars, inset in rows(*cases)
    ]
    return columns(found, _STRESSES, np.broadcast(*cases).shape)


METHODS = [
    Method(transformed_section, _SECTION, _PROPERTIES),
    Method(
        section_stresses, {**_ACTIONS, **_SECTION, "cracked": bool, "displaced": bool}, _STRESSES
    ),
    Method(
        required_depth,
        {
            **_ACTIONS,
            "width": "in",
            "allowable": "psi",
            "face": str,
            "steel_ratio": "",
            "cover_ratio": "",
            "modular_ratio": "",
        },
        "in",
        name="required_ring_depth",
    ),
]
