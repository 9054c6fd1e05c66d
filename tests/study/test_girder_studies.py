"""Nasr's bridge, and the abutments, walls and piles of the arch studies."""

import csv

import pytest
from pytest import approx

from repro.report.figures.registry import find_drawing
from repro.study import find_study
from tests.report.layout import faults_of

KEY_AGREEMENT = 0.02  # the separate recomputation rounds some loads as the author did


@pytest.fixture(scope="module")
def nasr(audited):
    return audited(find_study("nasr-1956"))


@pytest.fixture(scope="module")
def bitar(audited):
    return audited(find_study("bitar-1951"), independent=False)


def verdicts(outcome):
    return {verdict.name: verdict for verdict in outcome.run.verdicts}


def ways(verdict):
    return verdict.printed, verdict.corrected, verdict.independent


def test_every_step_of_the_bridge_is_rerun_or_says_why_not(nasr):
    assert nasr.audit.document.warnings == []
    assert all(result.corrected is not None for result in nasr.run.results)
    assert all(verdict.corrected is not None for verdict in nasr.run.verdicts)
    assert all(step.note for step in nasr.run.steps if step.basis == "lost")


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
    assert ways(verdicts(nasr)[name]) == expected


def test_the_closing_note_reduces_the_beams_and_the_fee_is_added_in_full(nasr):
    assert nasr.step("steel_suspended").items[0].corrected == approx(89_520 * 11 / 13)
    assert (nasr.step("cost").printed, nasr.step("cost").corrected) == approx((333_000, 377_200))


def test_the_frame_confirms_the_statics_at_the_governing_sections(nasr):
    for name in ("A_V", "A_M", "A_arm_M", "A_root_V", "B_V", "B_M", "B_arm_M", "C_M", "C_arm_M"):
        step = nasr.step(name)
        assert step.independent == approx(step.corrected, rel=0.005)  # the frame's truck steps


def test_an_addition_or_an_admitted_shortfall_is_no_accusation(nasr):
    wind, bracket = (
        verdicts(nasr)[name] for name in ("Pier: edge stress with wind", "Beam B: bracket steel")
    )
    assert wind.addition and wind.printed is None and wind.corrected is False
    assert bracket.printed is False
    assert not {wind.line, bracket.line} & set(nasr.lines)


def test_a_lighter_truck_saves_the_bracket(audited):
    what_if = audited(find_study("nasr-1956"), overrides={"wheel": "12000"}, independent=False)
    assert verdicts(what_if)["Beam A: bracket steel"].corrected is True


def test_the_results_agree_with_the_separate_recomputation(nasr, test_data):
    with (test_data / "keys/nasr-1956.results.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        here = [result.corrected for result in nasr.run.results if result.line == int(row["line"])]
        assert approx(float(row["corrected"]), rel=KEY_AGREEMENT) in here, row["quantity"]


def test_the_full_transcription_gives_the_same_run(nasr, audited, test_data):
    full = audited(find_study("nasr-1956"), test_data / "corpus/nasr-1956.md", independent=False)
    assert [(step.name, step.printed, step.corrected) for step in full.run.steps] == [
        (step.name, step.printed, step.corrected) for step in nasr.run.steps
    ]


def test_the_counterfort_is_too_shallow_for_its_shear(bitar):
    shear = verdicts(bitar)["Counterfort: depth for shear"]
    assert (shear.line, shear.limit, shear.printed, shear.corrected) == (1378, 102, True, False)
    assert shear.values[1] == approx(220, rel=0.01)


def test_the_arch_abutment_bears_only_with_the_thrust_where_the_author_put_it(bitar):
    judged = verdicts(bitar)
    assert judged["Abutment: bearing"].corrected is True
    moved = judged["Abutment: bearing, thrust below the centre"]
    assert moved.addition and moved.values[1] == approx(20_800, rel=KEY_AGREEMENT)
    assert judged["Abutment: sliding"].corrected is False and 1245 not in bitar.lines


def test_the_textbook_abutment_closes_its_polygon_of_forces(audited):
    resultant = audited(find_study("taylor-thompson")).step("abut_resultant")
    assert resultant.corrected == approx(resultant.printed, rel=0.01)  # it was found by drawing


def test_the_piles_hold_although_the_pier_was_weighed_light(audited):
    pier = audited(find_study("zickgraf-lovelace-1913"), independent=False)
    assert (pier.step("pier_own").printed, pier.step("pier_own").corrected) == approx((8025, 9075))
    assert pier.step("pier_pile").corrected == approx(60_000)
    assert verdicts(pier)["Piles: dead load"].corrected is True


def test_the_figures_are_legible(nasr, bitar):
    walls = [
        spec for spec in bitar.run.figures if ".wall." in find_drawing(spec.kind).draw.__module__
    ]
    assert len(walls) == 3
    for spec in [*nasr.run.figures, *walls]:
        assert faults_of(spec) == [], spec.name
