"""Earth pressure, retaining walls, and the stability of what stands on the ground."""

from repro.methods.foundations.earth import (
    active_coefficient,
    cantilever_wall,
    counterfort_panel,
    earth_thrust,
    passive_coefficient,
    thrust_height,
)
from repro.methods.foundations.footings import engineering_news, footing_projection, wall_footing
from repro.methods.foundations.stability import (
    Force,
    base_pressure,
    polygon_weight,
    stability,
    wind_force,
)

__all__ = [
    "Force",
    "active_coefficient",
    "base_pressure",
    "cantilever_wall",
    "counterfort_panel",
    "earth_thrust",
    "engineering_news",
    "footing_projection",
    "passive_coefficient",
    "polygon_weight",
    "stability",
    "thrust_height",
    "wall_footing",
    "wind_force",
]
