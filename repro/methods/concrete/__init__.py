"""Working-stress design of reinforced concrete. For thrust with moment, see `eccentric`."""

from repro.methods.concrete.bars import (
    bar_area,
    bar_perimeter,
    bar_spacing,
    bar_weight,
    round_bar_area,
    thermal_movement,
)
from repro.methods.concrete.flexure import (
    balanced_design,
    bracket_steel,
    compression_steel,
    concrete_stress,
    cracked_beam,
    depth_for_moment,
    doubly_reinforced,
    resisting_moment,
    steel_for_moment,
    tee_neutral_axis,
    tee_steel,
)
from repro.methods.concrete.shear import (
    bent_bar_spacing,
    bond_perimeter,
    bond_stress,
    depth_for_shear,
    shear_capacity,
    stirrup_spacing,
    unit_shear,
)

__all__ = [
    "balanced_design",
    "bar_area",
    "bar_perimeter",
    "bar_spacing",
    "bar_weight",
    "bent_bar_spacing",
    "bond_perimeter",
    "bond_stress",
    "bracket_steel",
    "compression_steel",
    "concrete_stress",
    "cracked_beam",
    "depth_for_moment",
    "depth_for_shear",
    "doubly_reinforced",
    "resisting_moment",
    "round_bar_area",
    "shear_capacity",
    "steel_for_moment",
    "stirrup_spacing",
    "tee_neutral_axis",
    "tee_steel",
    "thermal_movement",
    "unit_shear",
]
