"""The shipped studies of Zahka, of Zickgraf and Lovelace, and of Taylor and Thompson."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest
from pytest import approx

from repro.extract.tables import tidy_tables
from repro.model.audit import Audit
from repro.model.settings import Settings
from repro.model.study import StudyRun
from repro.read import read_source
from repro.study import find_study, load_study, run_study

ZAHKA, ZICKGRAF, TAYLOR = "zahka-1945", "zickgraf-lovelace-1913", "taylor-thompson"


@dataclass
class Rerun:
    run: StudyRun
    checks: list

    def __getitem__(self, name):
        return next(step for step in self.run.steps if step.name == name)

    def verdict(self, name):
        found = next(verdict for verdict in self.run.verdicts if verdict.name == name)
        return found.corrected, found.independent

    def lines(self, status):
        return {check.location.line for check in self.checks if check.status == status}


def rerun(name, text=None, independent=False, overrides=None):
    """The study alone, without the document's own checks."""
    study = load_study(find_study(name))
    document = read_source(text or study.source_path)
    audit = Audit(document, Settings(), tidy_tables(document))
    return Rerun(*run_study(study, audit, overrides, independent))


@cache
def in_full(name):
    return rerun(name, independent=True)


@pytest.mark.parametrize(
    ("name", "slips"),
    [
        (ZAHKA, {163, 167, 227, 278, 489, 574, 825, 906, 1045, 1136}),
        (ZICKGRAF, {116}),
        (TAYLOR, {19}),
    ],
)
def test_a_study_finds_the_slips_and_nothing_else(name, slips):
    assert in_full(name).lines("discrepancy") == slips


@pytest.mark.parametrize("name", [ZAHKA, ZICKGRAF, TAYLOR])
def test_every_result_is_recomputed_and_every_lost_step_says_why(name):
    run = in_full(name).run
    assert [result.name for result in run.results if result.corrected is None] == []
    lost = [step for step in run.steps if step.basis == "lost"]
    assert lost and all(step.note for step in lost)


@pytest.mark.parametrize("name", [ZAHKA, ZICKGRAF, TAYLOR])
def test_a_study_reads_the_full_transcription_as_it_reads_the_calculations(name, test_data):
    full = rerun(name, test_data / "corpus" / f"{name}.md")
    assert full.run.results == rerun(name).run.results


def test_zahkas_influence_ordinates_are_reproduced():
    figure = next(spec for spec in in_full(ZAHKA).run.figures if spec.kind == "arch-influence")
    for panel in figure.data["panels"]:
        x, y = panel["x"], panel["y"]
        for version in "corrected", "independent":
            line = np.interp(x["printed"], x[version], y[version])
            # Sizes alone, since one ordinate has lost its sign. His elastic centre is 0.02 ft
            # low, which moves his moments by 4% of their peak.
            peak = np.abs(y[version]).max()
            assert np.abs(y["printed"]) == approx(np.abs(line), abs=0.05 * peak)


def test_zahkas_temperature_thrust_is_reproduced_and_its_excess_is_the_length_of_the_arc():
    zahka = in_full(ZAHKA)
    thrust = zahka["H_fall"]
    assert thrust.corrected == approx(thrust.printed, rel=0.01)
    assert thrust.independent == approx(zahka["H_fall_on_arc"].corrected, rel=0.005)
    assert thrust.printed / thrust.independent == approx(1.08, abs=0.01)


def test_zahkas_springing_is_in_tension_and_fails_as_a_cracked_section():
    zahka = in_full(ZAHKA)
    assert zahka["fc2_springing_neg"].from_printed == approx(523, abs=1)
    assert zahka["far_face_springing"].corrected < -250
    assert zahka["fc_cracked_springing"].from_printed == approx(675, abs=1)
    assert zahka.verdict("Concrete at the springing, uncracked") == (True, True)
    assert zahka.verdict("Concrete at the springing, cracked") == (False, True)


def test_a_milder_winter_saves_zahkas_cracked_springing():
    milder = rerun(ZAHKA, overrides={"fall": "40"})
    assert milder.verdict("Concrete at the springing, cracked")[0] is True


def test_a_changed_digit_in_the_text_is_found_on_its_line(tmp_path):
    text = (find_study(ZAHKA) / "calculations.md").read_text(encoding="utf-8")
    changed = tmp_path / "changed.md"
    changed.write_text(text.replace("C = 0.0304", "C = 0.0804"), encoding="utf-8")
    assert rerun(ZAHKA, changed).lines("discrepancy") - in_full(ZAHKA).lines("discrepancy") == {437}


def test_zickgrafs_geometry_is_marked_as_recovered_and_gives_the_sums_of_table_3():
    zickgraf = in_full(ZICKGRAF)
    assert {zickgraf[name].basis for name in ("x", "y", "w", "I", "span", "a")} == {"recovered"}
    for name in "sum_w", "sum_x", "sum_y", "sum_xy", "sum_yy":
        assert zickgraf[name].corrected == approx(zickgraf[name].printed, rel=4e-4)


@pytest.mark.parametrize(("point", "tolerance"), [("C", 0.007), ("B", 0.007), ("A", 0.04)])
def test_the_rebuilt_arch_gives_the_legible_ordinates_of_table_4(point, tolerance):
    # The load at A' stands 17 in from the last division's centre, so its arm is least certain.
    for force in "HVM":
        step = in_full(ZICKGRAF)[f"{force}_{point}"]
        assert step.corrected == approx(step.printed, rel=tolerance)


def test_the_rib_shortening_that_zickgraf_dismisses_is_the_same_by_hand_and_in_the_frame():
    lost = in_full(ZICKGRAF)["thrust_lost"]
    assert lost.corrected == approx(lost.independent, abs=0.1)
    assert 5 < lost.corrected < 7


def test_taylor_and_thompsons_cracked_stress_needs_the_depth_squared():
    stress = in_full(TAYLOR)["fc_all"]
    assert stress.printed / stress.from_printed == approx(1.97, abs=0.005)
    assert stress.corrected == approx(288, abs=1)
