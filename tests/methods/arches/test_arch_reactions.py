"""Reactions and influence lines, against the closed forms of the parabolic arch.

With inertia as the secant of the slope, sums over 400 divisions miss the integrals by about
(1/400)², which sets the tolerance.
"""

from dataclasses import astuple, replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from repro.methods import arch
from repro.methods.arch import PointLoad, Rib, Station, UniformLoad
from repro.methods.arch.statics import SectionForces

L, F, INERTIA = 100.0, 20.0, 3.0
CLOSE = 2e-4
CROWN, SPRINGING = Station(L / 2, F), Station(0, 0, np.arctan(4 * F / L))
X = (np.arange(400) + 0.5) * L / 400
RIGID = Rib(X, 4 * F * X * (L - X) / L**2, np.full(400, L / 400 / INERTIA), np.zeros(400), L)
ELASTIC = replace(RIGID, axial=np.full(400, L / 400 / 2.0))
UNIT = arch.unit_reactions(partial(arch.least_work_reactions, RIGID), np.linspace(0, L, 201))
FIXED_METHODS = [arch.elastic_centre_reactions, arch.least_work_reactions]


def three(reactions):
    return astuple(reactions)[:3]


def test_the_elastic_centre_is_at_two_thirds_of_the_rise():
    centre = arch.elastic_centre(RIGID)
    assert (centre.x, centre.y) == approx((L / 2, 2 * F / 3), rel=CLOSE)
    assert centre.yy == approx(4 * F**2 * L / 45 / INERTIA, rel=CLOSE)


@pytest.mark.parametrize("solve", FIXED_METHODS)
def test_a_load_at_the_crown(solve):
    reactions = solve(RIGID, [PointLoad(1, L / 2)])
    assert three(reactions) == approx((15 * L / (64 * F), 0.5, L / 32), rel=CLOSE)
    assert reactions.at(CROWN).moment == approx(3 * L / 64, rel=CLOSE)


@pytest.mark.parametrize("solve", FIXED_METHODS)
@given(k=st.floats(0, 1))
def test_a_load_anywhere(solve, k):
    horizontal = 15 * L / (4 * F) * k**2 * (1 - k) ** 2
    vertical, moment = (1 - k) ** 2 * (1 + 2 * k), L * k * (1 - k) ** 2 * (5 * k - 2) / 2
    found = three(solve(RIGID, [PointLoad(1, k * L)]))
    assert found == approx((horizontal, vertical, moment), abs=CLOSE * L / F)


@pytest.mark.parametrize("solve", FIXED_METHODS)
def test_a_load_on_half_the_span(solve):
    found = three(solve(RIGID, [UniformLoad(1, 0, L / 2)]))
    assert found == approx((L**2 / (16 * F), 13 * L / 32, -(L**2) / 64), rel=CLOSE)


def test_a_change_of_temperature():
    reactions = arch.strain_reactions(RIGID, 2e-4, 3e8)
    thrust = 45 * 3e8 * INERTIA * 2e-4 / (4 * F**2)
    assert reactions.horizontal == approx(thrust, rel=CLOSE)
    assert reactions.at(CROWN).moment == approx(-thrust * F / 3, rel=CLOSE)


def test_rib_shortening_is_what_the_elastic_rib_loses_of_the_thrust_of_statics():
    load = [UniformLoad(1, 0, L)]
    rigid, elastic = (arch.elastic_centre_reactions(rib, load) for rib in (RIGID, ELASTIC))
    lost = arch.rib_shortening_reactions(ELASTIC, rigid.horizontal)
    assert np.add(three(rigid), three(lost)) == approx(three(elastic))
    ratio = 45 * INERTIA / (4 * 2.0 * F**2)
    assert -lost.horizontal / rigid.horizontal == approx(ratio / (1 + ratio), rel=CLOSE)


@given(level=st.floats(-15, 15), at=st.floats(0, L))
def test_the_elastic_centre_and_least_work_agree_on_an_unsymmetric_arch(level, at):
    x = np.linspace(0, L, 25)
    rib = Rib.from_axis(x, 0.8 * x * (1 - x / L) + level * x / L, np.linspace(9, 2, 24), 2.0)
    loads = [PointLoad(5, at), UniformLoad(0.2, 10, 45)]
    by_least_work = three(arch.least_work_reactions(rib, loads, "thrust"))
    assert three(arch.elastic_centre_reactions(rib, loads)) == approx(by_least_work, abs=1e-8)


def test_a_rib_from_one_half_is_the_whole_rib():
    half = Rib.symmetric(X[200:] - L / 2, RIGID.y[200:], RIGID.bending[200:], 0.0, L)
    assert np.array([half.x, half.y]) == approx(np.array([RIGID.x, RIGID.y]))
    assert astuple(half.station(L / 4)) == approx((L / 4, 0.75 * F, np.arctan(2 * F / L)))


def test_a_three_hinged_arch():
    reactions = arch.three_hinged_reactions(L, CROWN, [UniformLoad(1, 0, L / 2)])
    assert three(reactions) == approx((L**2 / (16 * F), 3 * L / 8, 0))
    assert reactions.at(Station(L / 4, 0.75 * F)).moment == approx(L**2 / 64)


def test_a_three_hinged_arch_with_unequal_springings_has_no_moment_at_its_hinges():
    hinge = Station(40, 18)
    reactions = arch.three_hinged_reactions(L, hinge, [PointLoad(7, 22), PointLoad(3, 80)], 6)
    assert [reactions.at(at).moment for at in (hinge, Station(L, 6))] == approx([0, 0], abs=1e-9)


def test_the_worst_uniform_load_for_the_springing_stops_at_two_fifths_of_the_span():
    placing = arch.worst_uniform_load(UNIT.at(SPRINGING), 1.0, -1)
    assert np.ravel(placing.places) == approx([0, 0.4 * L], abs=0.01)
    # The integral of k(1 − k)²(5k − 2)/2 from 0 to 2/5; the line is straight between ordinates.
    assert placing.forces.moment == approx(-0.01728 * L**2, rel=1e-3)


def test_both_worst_placings_together_load_the_span_and_leave_a_parabola_unbent():
    lines = UNIT.at(RIGID.station(30))
    total = sum((arch.worst_uniform_load(lines, 1, s).forces for s in (1, -1)), SectionForces())
    assert total.horizontal == approx(L**2 / (8 * F), rel=CLOSE)
    assert (total.moment / L, total.shear) == approx((0, 0), abs=CLOSE * L)


def test_the_shear_line_steps_by_the_cosine_as_the_load_passes_the_section():
    station = RIGID.station(30)
    before, after = UNIT.at(station).ordinates("shear", [30 - 1e-6, 30 + 1e-6])
    assert after - before == approx(np.cos(station.angle))


@pytest.mark.parametrize("sign", [1, -1])
def test_no_stop_of_a_train_is_worse_than_the_one_found(sign):
    station, axles, offsets = RIGID.station(25), [8, 32, 20], np.array([0, 14, 23])
    found = arch.worst_axles(UNIT.at(station), axles, np.diff(offsets), sign).forces.moment
    tried = []
    for places in (start + way * offsets for start in range(-23, 124) for way in (1, -1)):
        loads = [PointLoad(*pair) for pair in zip(axles, places, strict=True) if 0 <= pair[1] <= L]
        tried.append(sign * arch.least_work_reactions(RIGID, loads).at(station).moment)
    # The search by whole feet may just miss the peak.
    assert max(tried) * (1 - 1e-9) <= sign * found <= max(tried) * 1.002


def test_a_combination_takes_the_worst_of_each_group_and_nothing_that_relieves():
    dead = SectionForces(100, moment=-5)
    seasons = [SectionForces(3, moment=20), SectionForces(-6, moment=-40)]
    shortening = [SectionForces(-2, moment=-9)]
    worst = [arch.worst_combination([dead], [seasons, shortening], sign) for sign in (1, -1)]
    assert [(each.horizontal, each.moment) for each in worst] == [(103, 15), (92, -54)]


def test_the_chart_coefficients_of_the_parabola():
    found = arch.arch_coefficients(1, 1, "linear")
    assert astuple(found) == approx((1 / 4, 1 / 8, 1 / 3, 4 / 45), rel=CLOSE)
    assert arch.live_load_coefficients(1, 1, "linear", 0, 1).moment == approx(0.01728, rel=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: arch.least_work_reactions(RIGID, [PointLoad(1, 120)]), "between 0 and 100"),
        (lambda: arch.elastic_centre_reactions(RIGID, [UniformLoad(1, 9, 2)]), "start before"),
        (lambda: arch.least_work_reactions(RIGID, [], "some"), "'none', 'thrust' or 'full'"),
        (lambda: arch.least_work_reactions(replace(RIGID, y=0 * X), []), "no arch"),
        (lambda: arch.three_hinged_reactions(L, Station(50, 1), [], 4), "middle hinge"),
        (lambda: replace(RIGID, x=X[::-1]), "left to right"),
        (lambda: arch.worst_uniform_load(UNIT.at(CROWN), 1, 0), "the sign is"),
        (lambda: arch.worst_axles(UNIT.at(CROWN), [1, 2], [], 1), "one spacing fewer"),
    ],
)
def test_an_impossible_arch_or_load_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
