"""The girder, concrete and foundation methods as a study calls them, in other units."""

import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("fixed_moment(cantilever(4 m), load, 0 m)", "kN*m", -10 * 4**2 / 2),
        ("fixed_reaction(simple_span(4 m), load, 4 m)", "kN", 20),
        ("fixed_shear(simple_span(4 m), load, 4 m, left=true)", "kN", -20),
        ("moving_reaction(simple_span(28 ft), h_truck(15 ton), 0 ft).greatest", "kip", 24 + 3),
        ("place_for_shear(simple_span(10 ft), h_truck_train(10 ton), 0 ft).value", "kip", 16),
        ("manning_discharge(8 m^2, 8 m, 0.0004, 0.02)", "m^3/s", 8),
        ("bracket_steel(90 kN, 0.2 m, 100 MPa, 0.9, 0.4 m)", "mm^2", 500),
        ("doubly_reinforced(M, 1 m, 1 m, 5 cm, 8 MPa, 140 MPa, 12).concrete_moment", "kN*m", 3),
        ("schedule_weight([2, 4], [3 m, 1 m], 2 [kg/m], 5)", "kg", 100),
        ("sum(cantilever_wall(1/3, 120 pcf, [3 ft, 6 ft]).moment)", "ft*lb", 40 * (27 + 216) / 6),
    ],
)
def test_a_method_meets_its_closed_form(rerun, formula, unit, expected):
    outcome = rerun(f"""
        load = "line_loads(0 m, 4 m, 10 [kN/m], 10 [kN/m])"
        M = "3 [kN*m]"
        value = {{ is = "{formula}", unit = "{unit}" }}
    """)
    assert outcome.step("value").corrected == approx(expected, rel=1e-4)  # 1.486 has four digits


def test_a_section_listed_twice_is_read_on_both_sides_of_a_support(rerun):
    outcome = rerun("""
        bridge = "balanced_cantilever(60 ft, 10 ft, 40 ft)"
        load = "line_loads(0 ft, 180 ft, 1 [kip/ft], 1 [kip/ft])"
        shear = { is = "fixed_shear(bridge, load, [60 ft, 60 ft])", unit = "kip" }
    """)
    over_the_pier = 20 * 10 + 10**2 / 2
    left, right = (item.corrected for item in outcome.step("shear").items)
    assert (left, right) == approx((-30 - over_the_pier / 60, 30))


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("truck_train(hs_truck(), 500, 19 ft)", "1 to 12 trucks"),
        ("balanced_cantilever(60 ft, 10 ft, 40 ft, 900)", "1 to 10 openings"),
        ("bar_area(17)", "no bar No. 17"),
        ("stability([1 lb, 2 lb], 1 ft, 1 lb, 1 ft, 4 ft, 0.5)", "pairs of one length"),
    ],
)
def test_what_a_method_refuses_is_told_to_the_user(rerun, formula, message):
    (warning,) = rerun(f'value = "{formula}"').audit.document.warnings
    assert message in warning
