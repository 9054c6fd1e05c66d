"""Section stresses, against closed forms and against equilibrium summed fibre by fibre."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from repro.methods.concrete.eccentric import (
    Section,
    cracked_stresses,
    required_depth,
    uncracked_stresses,
)

PLAIN = Section(12, 24)


def test_the_transformed_section():
    section = Section(12, 20, steel=2, cover=2, modular_ratio=11)
    assert (section.area, section.inertia) == approx((260, 8000 + 20 * 64))
    assert Section(12, 20, 2, 2, 11, displaced=False).area == approx(262)


def test_a_thrust_at_the_edge_of_the_middle_third_just_relieves_the_far_face():
    for solve in (uncracked_stresses, cracked_stresses):
        stresses = solve(PLAIN, 28800, 28800 * 4)
        assert (stresses.top, stresses.bottom) == approx((200, 0), abs=1e-9)


@given(st.floats(4.01, 11.9))
def test_a_plain_section_cracks_to_a_triangle_three_times_the_edge_distance(eccentricity):
    stresses = cracked_stresses(PLAIN, 1000, -1000 * eccentricity)
    reach = 3 * (12 - eccentricity)
    assert (stresses.compressed_depth, stresses.bottom) == approx((reach, 2000 / (12 * reach)))
    assert stresses.top == 0


@given(
    ratio=st.floats(0.001, 0.04),
    direction=st.floats(-np.pi, np.pi),
    displaced=st.booleans(),
)
def test_a_cracked_section_is_in_equilibrium_under_any_thrust_and_moment(
    ratio, direction, displaced
):
    section = Section(12, 24, ratio * 288, 3, 15, displaced)
    thrust, moment = 1e4 * np.cos(direction), 1e5 * np.sin(direction)
    found = cracked_stresses(section, thrust, moment)
    bars, arms = np.array([found.top_steel, found.bottom_steel]), np.array([9, -9])
    fibres = (np.arange(4000) + 0.5) * 24 / 4000 - 12
    concrete = np.maximum(np.polyval(np.polyfit(arms, bars / 15, 1), fibres), 0) * 12 * 24 / 4000
    steel = (bars - displaced * np.maximum(bars / 15, 0)) * section.steel / 2
    # Four thousand fibres sum a triangle to better than 1e-4.
    assert concrete.sum() + steel.sum() == approx(thrust, abs=1)
    assert concrete @ fibres + steel @ arms == approx(moment, abs=10)


@pytest.mark.parametrize(("face", "stress"), [("compression", 600), ("tension", -100)])
def test_the_required_depth_just_reaches_the_allowable(face, stress):
    depth = required_depth(2e5, -3e6, 12, abs(stress), face, steel_ratio=0.01)
    found = uncracked_stresses(Section(12, depth, 0.12 * depth, 0.1 * depth), 2e5, -3e6)
    assert (found.greatest if face == "compression" else found.least) == approx(stress)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cracked_stresses(PLAIN, 100, 1300), "no steel"),
        (lambda: Section(12, 0), "greater than zero"),
        (lambda: Section(12, 10, 1, 5), "half the depth"),
        (lambda: required_depth(1, 1, 12, 0), "allowable"),
    ],
)
def test_an_impossible_section_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
