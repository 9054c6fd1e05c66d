import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from repro.methods import girder as g
from repro.methods.frames.girder import GirderModel

EXACT = 1e-5  # axles stand a hundred-millionth of the length beside a jump
TABLE_DIGIT = 0.051  # the published tables are in kips and kip-ft, to one decimal place

BRIDGE = g.balanced_cantilever(anchor=60, arm=15, suspended=60)
TRAIN = g.truck_train([g.hs_truck()] * 4, gap=19)


@pytest.mark.parametrize(
    ("span", "moment", "shear"),
    [(20, 160.0, 41.6), (40, 449.8, 55.2), (60, 806.5, 60.8), (100, 1524.0, 65.3)],
)
def test_hs20_gives_the_maxima_tabulated_by_aasho_for_simple_spans(span, moment, shear):
    beam, truck = g.simple_span(span), g.hs_truck().scaled(1e-3)
    assert g.greatest_moment(beam, truck).value == pytest.approx(moment, abs=0.1)
    assert g.worst_placing(beam, truck, "shear", 0).value == pytest.approx(shear, abs=TABLE_DIGIT)


@given(st.floats(30, 150))
def test_two_axles_meet_the_closed_form_for_the_greatest_moment(span):
    total, to_resultant = 40_000, 14 * 0.2
    placing = g.greatest_moment(g.simple_span(span), g.h_truck(20))
    assert placing.value == pytest.approx(total * (span - to_resultant) ** 2 / (4 * span))
    assert abs(placing.section - span / 2) == pytest.approx(to_resultant / 2, abs=EXACT)


def test_a_cantilever_is_worst_with_the_heavy_axle_at_its_tip():
    placing = g.worst_placing(g.cantilever(20), g.h_truck(20), "moment", 0, sign=-1)
    assert placing.value == pytest.approx(-(32_000 * 20 + 8_000 * 6))
    assert sorted(placing.positions) == pytest.approx([6, 20])


def test_line_loads_meet_the_closed_forms():
    uniform, wedge = g.LineLoad(0, 30, 2, 2), g.LineLoad(0, 30, 6, 0)
    assert g.load_effect(g.simple_span(30), "moment", 15, [uniform]) == pytest.approx(2 * 900 / 8)
    assert g.load_effect(g.simple_span(30), "reaction", 0, [wedge]) == pytest.approx(6 * 30 / 3)
    assert g.load_effect(g.cantilever(30), "moment", 0, [wedge]) == pytest.approx(-6 * 900 / 6)


def test_a_truck_that_would_relieve_the_girder_is_left_off():
    placing = g.worst_placing(BRIDGE, TRAIN, "moment", 30)
    alone = g.worst_placing(g.simple_span(60), TRAIN, "moment", 30)
    assert placing.value == pytest.approx(alone.value)


def test_the_1935_train_has_one_full_truck_among_lighter_ones():
    train = g.h_truck_train(20, each_side=1)
    assert train.loads == (6000, 24_000, 8000, 32_000, 6000, 24_000)
    assert train.offsets == (0, 14, 44, 58, 88, 102)


@pytest.mark.parametrize(
    "girder",
    [BRIDGE, g.balanced_cantilever(40, 10, 25, openings=2), g.simple_span(70), g.cantilever(35)],
    ids=["three spans", "five spans", "simple", "cantilever"],
)
def test_statics_agree_with_a_pynite_frame(girder):
    loads = [g.LineLoad(0, girder.length, 1375, 1375), g.LineLoad(12, 33, 0, 625)]
    sections = np.linspace(0, girder.length, 8)
    model = GirderModel(girder, loads, sections)
    for effect in ("moment", "shear", "shear_left"):
        fixed = [g.load_effect(girder, effect, x, loads) for x in model.nodes]
        assert [model.fixed(effect, x) for x in model.nodes] == pytest.approx(fixed, abs=0.01)
        exact = np.transpose(g.envelope(girder, TRAIN, effect, model.nodes))
        stepped = np.array([model.moving(TRAIN, effect, x) for x in model.nodes])
        # A step of 1/840 of the length can miss a peak by that much of the steepest line.
        assert stepped == pytest.approx(exact, abs=0.005 * np.abs(exact).max())
        assert (np.abs(stepped) <= np.abs(exact) + 1).all()
    for x in girder.supports:
        reaction = g.load_effect(girder, "reaction", x, loads)
        assert model.fixed("reaction", x) == pytest.approx(reaction)


def test_no_section_exceeds_the_greatest_moment():
    greatest = g.greatest_moment(BRIDGE, TRAIN).value
    sampled = g.envelope(BRIDGE, TRAIN, "moment", np.linspace(0, 210, 421))[1].max()
    assert sampled <= greatest < sampled * 1.0005


def test_the_specification_factors():
    assert (g.impact_fraction(75), g.impact_fraction(10)) == (0.25, 0.30)
    assert [g.lane_reduction(lanes) for lanes in (1, 2, 3, 4, 6)] == [1, 1, 0.9, 0.75, 0.75]
    assert g.wheel_share(7.5) == 1.5
    assert g.slab_wheel_moment(12_000, 5) == pytest.approx(0.2 * 12_000 / 5.5 * 5)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: g.Girder(60, (0, 30, 60)), "determinate"),
        (lambda: g.Girder(60, (0, 10, 20), hinges=(40,)), "mechanism"),
        (lambda: g.hs_truck(20, trailer=40), "14 to 30"),
        (lambda: g.influence_line(BRIDGE, "moment", 300, [0]), "off a girder"),
        (lambda: g.influence_line(BRIDGE, "reaction", 30, [0]), "no support"),
        (lambda: g.influence_line(BRIDGE, "torsion", 30, [0]), "not torsion"),
    ],
)
def test_what_cannot_be_analysed_is_refused(build, message):
    with pytest.raises(ValueError, match=message):
        build()
