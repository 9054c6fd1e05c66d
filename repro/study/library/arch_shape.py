"""An arch's axis, ring, dead load and chart coefficients."""

from repro.methods import arch
from repro.methods.arch.coefficients import mean_area_coefficient
from repro.study.method import Method

_AXIS = {"z": "", "span": "ft", "rise": "ft"}
_FAMILY: dict[str, str | type] = {"load_ratio": "", "inertia_ratio": "", "law": str}

METHODS = [
    Method(arch.cochrane_axis, _AXIS, "ft"),
    Method(arch.cochrane_slope, _AXIS, ""),
    Method(arch.whitney_axis, {"z": "", "rise": "ft", "load_ratio": ""}, "ft"),
    Method(arch.whitney_slope, {**_AXIS, "load_ratio": ""}, ""),
    Method(arch.whitney_load_ratio, {"springing_slope": "", "span": "ft", "rise": "ft"}, ""),
    Method(
        arch.weld_crown_thickness,
        {"clear_span": "ft", "live_load": "psf", "crown_dead_load": "psf"},
        "in",
    ),
    Method(arch.inertia_law, {"z": "", "inertia_ratio": "", "law": str}, ""),
    Method(
        arch.ring_depth,
        {"z": "", "secant": "", "crown_depth": "in", "inertia_ratio": "", "law": str},
        "in",
    ),
    Method(
        arch.cochrane_thickness, {"along": "", "crown_depth": "in", "springing_depth": "in"}, "in"
    ),
    Method(
        arch.division_loads,
        {
            "widths": "ft",
            "ring_depths": "ft",
            "ring_weight": "pcf",
            "fill_depths": "ft",
            "fill_weight": "pcf",
            "surfacing": "psf",
        },
        "lb/ft",
    ),
    Method(
        arch.line_of_pressure,
        {"loads": "lb", "widths": "ft", "rise": "ft", "arms": "ft"},
        {
            "horizontal": "lb",
            "vertical": "lb",
            "distances": "ft",
            "moments": "ft*lb",
            "drops": "ft",
        },
    ),
    Method(
        arch.arch_coefficients,
        _FAMILY,
        {"quarter_drop": "", "dead_thrust": "", "centre_drop": "", "flexibility": ""},
    ),
    Method(
        arch.live_load_coefficients,
        {**_FAMILY, "section": "", "sign": int},
        {"moment": "", "horizontal": "", "vertical": ""},
    ),
    Method(mean_area_coefficient, {**_FAMILY, "rise_ratio": ""}, ""),
]
