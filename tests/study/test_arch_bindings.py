"""The arch methods that no shipped study calls, called from a study and in metric units."""

import pytest
from pytest import approx

from repro.model.audit import Audit
from repro.model.settings import Settings
from repro.read import read_source
from repro.study import load_study, run_study

# A parabola of 40 m by 8 m, with secant inertia, that hardly shortens.
STUDY = """
format_version = 1
title = "A parabola"
source = "arch.md"

[steps."Arch"]
x = "sequence(0 m, 40 m, 201)"
y = "8 m - whitney_axis(x / 20 m - 1, 8 m, 1)"
secant = "sqrt(1 + (diff(y) / diff(x))^2)"
rib = "axis_rib(x, y, 0.1 m^4 * secant, 1e6 m^2)"
crown = "influence_lines(unit_reactions(rib), 20 m, 8 m)"
hinged = "three_hinged_unit_reactions(40 m, 20 m, 8 m)"
typed = "tabulated_unit_reactions([0 m, 20 m, 40 m], [0, 1.25, 0], [1, 0.5, 0], [0 m, 0 m, 0 m])"
half = "three_hinged_reactions(40 m, 20 m, 8 m, uniform_load(2 [kN/m], 0 m, 20 m))"
centre = { is = "elastic_centre(rib).y", unit = "m" }
axle = { is = "worst_axles(crown, 64 kN, 1).moment", unit = "kN*m" }
train = { is = "worst_axles(influence_lines(hinged, 20 m, 8 m), [8 kN, 4 kN], 1, 2 m, 'thrust').thrust", unit = "kN" }
spread = { is = "worst_uniform_load(influence_lines(typed, 20 m, 8 m), 2 [kN/m], 1, 'horizontal').horizontal", unit = "kN" }
quarter = { is = "forces_at(half, 10 m, 6 m).moment", unit = "kN*m" }
weight = { is = "division_loads(2 m, 0.5 m, 24 [kN/m^3], 1 m, 18 [kN/m^3])", unit = "kN/m" }
depth = { is = "required_ring_depth(600 kN, 0 [kN*m], 1 m, 3 MPa)", unit = "mm" }
"""  # noqa: E501


@pytest.fixture(scope="module")
def values(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parabola")
    (folder / "arch.md").write_text("A parabolic arch.\n", encoding="utf-8")
    (folder / "study.toml").write_text(STUDY, encoding="utf-8")
    audit = Audit(read_source(folder / "arch.md"), Settings())
    return {step.name: step.corrected for step in run_study(load_study(folder), audit)[0].steps}


@pytest.mark.parametrize(
    ("name", "closed_form"),
    [
        ("centre", 2 / 3 * 8),
        ("axle", 3 / 64 * 64 * 40),
        ("train", (8 * 20 + 4 * 18) / (2 * 8)),
        ("spread", 2 * 40**2 / (8 * 8)),
        ("quarter", 2 * 40**2 / 64),
        ("weight", 2 * (0.5 * 24 + 18)),
        ("depth", 200),
    ],
)
def test_a_method_gives_its_closed_form_in_the_studys_units(values, name, closed_form):
    # Two hundred divisions miss the integrals by about 1e-4.
    assert values[name] == approx(closed_form, rel=5e-4)
