"""Flood flow, and the steel and cost of a bill of quantities."""

from repro.methods.hydraulics import manning_discharge, manning_velocity
from repro.methods.quantities import bill_quantity, cost_estimate, schedule_weight
from repro.study.library.itemwise import Itemwise
from repro.study.method import Method

_channel = Itemwise({"ft": "radius perimeter", "ft^2": "area", "": "slope roughness"})

METHODS = [
    _channel(manning_velocity, "ft/s"),
    _channel(manning_discharge, "cfs"),
    Method(
        schedule_weight,
        {"counts": "", "lengths": "ft", "unit_weights": "lb/ft", "members": ""},
        "lb",
    ),
    Method(bill_quantity, {"quantities": "lb", "waste": ""}, "lb", name="steel_to_order"),
    Method(
        cost_estimate,
        {"quantities": "", "rates": "money", "fee": ""},
        {"items": "money", "subtotal": "money", "total": "money"},
    ),
]
