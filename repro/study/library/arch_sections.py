"""Stresses under thrust and moment. Units are inches and pounds."""

from repro.methods.concrete import eccentric
from repro.methods.concrete.eccentric import Section, Stresses
from repro.study.library.itemwise import Itemwise

STRESSES = {
    **dict.fromkeys(("top", "bottom", "greatest", "least"), "psi"),
    **dict.fromkeys(("top_steel", "bottom_steel", "steel_compression", "steel_tension"), "psi"),
    "compressed_depth": "in",
}

_method = Itemwise(
    {
        "": "modular_ratio steel_ratio cover_ratio",
        "in": "width depth cover",
        "in^2": "steel",
        "lb": "thrust",
        "in*lb": "moment",
        "psi": "allowable",
        bool: "cracked displaced",
        str: "face",
    }
)


def section_stresses(
    thrust: float,
    moment: float,
    width: float,
    depth: float,
    steel: float = 0.0,
    cover: float = 0.0,
    modular_ratio: float = 15.0,
    cracked: bool = False,
    displaced: bool = True,
) -> Stresses:
    solve = eccentric.cracked_stresses if cracked else eccentric.uncracked_stresses
    return solve(Section(width, depth, steel, cover, modular_ratio, displaced), thrust, moment)


METHODS = [
    _method(Section, {"area": "in^2", "inertia": "in^4"}, name="transformed_section"),
    _method(section_stresses, STRESSES),
    _method(eccentric.required_depth, "in", name="required_ring_depth"),
]
