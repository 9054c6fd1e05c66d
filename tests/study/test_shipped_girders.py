"""Nasr's bridge, and the abutments, walls and piles of the arch studies."""

import pytest
from pytest import approx

from tests.study.key_results import AGREEMENT


@pytest.fixture(scope="module")
def nasr(shipped):
    return shipped("nasr-1956")


@pytest.fixture(scope="module")
def bitar(shipped):
    return shipped("bitar-1951")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Beam A: main steel", (True, True, True)),
        ("Beam A: bracket steel", (False, False, False)),
        ("Beam B: bond", (True, True, True)),
        ("End span C: bottom steel", (True, False, True)),
        ("Abutment: toe pressure, case I", (True, False, False)),
        ("Abutment: toe pressure, case II", (True, False, False)),
        ("Abutment: overturning", (True, True, True)),
    ],
)
def test_the_slips_overturn_some_verdicts_and_leave_others(nasr, name, expected):
    assert nasr.ways(name) == expected


def test_the_closing_note_reduces_the_beams_and_the_fee_is_added_in_full(nasr):
    assert nasr.step("steel_suspended").items[0].corrected == approx(89_520 * 11 / 13)
    assert (nasr.step("cost").printed, nasr.step("cost").corrected) == approx((333_000, 377_200))


def test_the_frame_confirms_the_statics_at_the_governing_sections(nasr):
    for name in ("A_V", "A_M", "A_arm_M", "A_root_V", "B_V", "B_M", "B_arm_M", "C_M", "C_arm_M"):
        step = nasr.step(name)
        assert step.independent == approx(step.corrected, rel=0.005)  # the frame's truck steps


def test_an_addition_or_an_admitted_shortfall_is_no_accusation(nasr):
    wind, bracket = (
        nasr.verdict(name) for name in ("Pier: edge stress with wind", "Beam B: bracket steel")
    )
    assert wind.addition and wind.printed is None and wind.corrected is False
    assert bracket.printed is False
    assert not {wind.line, bracket.line} & set(nasr.lines)


def test_the_counterfort_is_too_shallow_for_its_shear(bitar):
    shear = bitar.verdict("Counterfort: depth for shear")
    assert (shear.line, shear.limit, shear.printed, shear.corrected) == (1378, 102, True, False)
    assert shear.values[1] == approx(220, rel=0.01)


def test_the_arch_abutment_bears_only_with_the_thrust_where_the_author_put_it(bitar):
    assert bitar.verdict("Abutment: bearing").corrected is True
    moved = bitar.verdict("Abutment: bearing, thrust below the centre")
    assert moved.addition and moved.values[1] == approx(20_800, rel=AGREEMENT)
    assert bitar.verdict("Abutment: sliding").corrected is False and 1245 not in bitar.lines


def test_the_textbook_abutment_closes_its_polygon_of_forces(shipped):
    resultant = shipped("taylor-thompson").step("abut_resultant")
    assert resultant.corrected == approx(resultant.printed, rel=0.01)  # it was found by drawing


def test_the_piles_hold_although_the_pier_was_weighed_light(shipped):
    pier = shipped("zickgraf-lovelace-1913")
    assert (pier.step("pier_own").printed, pier.step("pier_own").corrected) == approx((8025, 9075))
    assert pier.step("pier_pile").corrected == approx(60_000)
    assert pier.verdict("Piles: dead load").corrected is True
