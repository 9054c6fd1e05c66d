import pytest

from repro.model.check import Status
from repro.model.errors import StudyError
from repro.study.formulas import calls
from repro.study.method import Method

STEPS = """
P = { at = 1, unit = "lb" }
f = { is = "P / 10 in^2", at = 2, unit = "psi", result = "Stress" }
allowed = { at = 3, unit = "psi" }
"Bearing" = { holds = "f <= allowed", line = 3 }
"""


def text(load="6,400", stress=640):
    return f"P = {load} lb\nf = {stress} psi\nThe allowable is 650 psi"


def three_ways(outcome):
    verdict = outcome.run.verdicts[0]
    return verdict.printed, verdict.corrected, verdict.independent


@pytest.fixture
def model(monkeypatch):
    """A modern model that finds 5% more load. It lists the loads that it is called with."""
    called = []

    def stiffer(load):
        called.append(load)
        return {"load": 1.05 * load}

    method = Method(stiffer, {"load": "lb"}, {"load": "lb"}, independent=True)
    monkeypatch.setitem(calls.methods(), "stiffer", method)
    return called


def test_a_verdict_that_holds_is_a_passed_check(rerun):
    outcome = rerun(STEPS, text())
    assert three_ways(outcome) == (True, True, None)
    assert (outcome.run.verdicts[0].limit, outcome.run.verdicts[0].unit) == (650, "psi")
    assert [check.status for check in outcome.checks if check.kind == "limit"] == [Status.OK]


def test_a_failure_that_the_author_accepts_is_a_finding_and_only_one(rerun):
    summary = '"All is well" = { holds = "[f, 1 psi] <= allowed", line = 1 }'
    (finding,) = rerun(STEPS + summary, text("6,600", 660)).findings()
    assert (finding.kind, finding.location.line, finding.holds_corrected) == ("limit", 3, False)


@pytest.mark.parametrize("key", ["admitted = true", "addition = true", "tolerance = 0.02"])
def test_a_failure_is_no_finding_if_admitted_added_or_tolerated(rerun, key):
    assert rerun(STEPS.replace("line = 3", f"line = 3, {key}"), text("6,600", 660)).lines == []


def test_an_added_verdict_has_no_printed_outcome(rerun):
    outcome = rerun(STEPS.replace("line = 3", "addition = true"), text("6,600", 660))
    assert three_ways(outcome) == (None, False, None)
    assert outcome.run.verdicts[0].addition


def test_a_verdict_that_fails_once_corrected_blames_the_slip_alone(rerun):
    outcome = rerun(STEPS, text("7,400", 640))
    assert three_ways(outcome) == (True, False, None)
    assert outcome.lines == [2]


def test_a_limit_that_is_just_met_passes_unless_it_is_strict(rerun):
    assert three_ways(rerun(STEPS, text("6,500", 650)))[:2] == (True, True)
    assert three_ways(rerun(STEPS.replace("<=", "<"), text("6,500", 650)))[:2] == (False, False)


def test_the_worst_item_of_a_list_is_judged(rerun):
    steps = '"Steel" = { holds = "[5, 3, 9] >= [4, 3.5, 1]", addition = true }'
    (verdict,) = rerun(steps).run.verdicts
    assert (verdict.corrected, verdict.values[1], verdict.limit) == (False, 3, 3.5)


MODELLED = STEPS.replace("P / 10", "R / 10") + (
    'frame = "stiffer(P)"\nR = { is = "P", unit = "lb", independent = "frame.load" }'
)


def test_every_run_shows_the_item_that_fails(rerun):
    steps = """
    need = { is = "[9.9, 19]", at = ["1 #1", "1 #2"] }
    Bars = { holds = "need <= [10, 20]", line = 1 }
    """
    (verdict,) = rerun(steps, "Say 9.9 and 20.1").run.verdicts
    assert (verdict.printed, verdict.corrected) == (False, True)
    assert (verdict.limit, verdict.values) == (20, (20.1, 19, None))


def test_a_figure_that_cannot_be_recomputed_has_no_corrected_verdict(rerun):
    steps = """
    f = { at = 1, basis = "lost", note = "The table is illegible." }
    Stress = { holds = "f <= 500", line = 1 }
    """
    outcome = rerun(steps, "f = 235")
    assert (outcome.run.verdicts[0].printed, outcome.run.verdicts[0].corrected) == (True, None)
    assert rerun(steps, "f = 235", overrides={"f": 600}).run.verdicts[0].corrected is False


def test_a_limit_that_a_method_gives_is_traced_like_any_other(rerun):
    steps = """
    need = { is = "2 in^2 * 8.5", at = 1, unit = "in^2" }
    Steel = { holds = "max(need, 1 in^2) <= 10 * bar_area(11)", unit = "in^2", line = 2 }
    """
    outcome = rerun(steps, "As = 12.0\nTen No. 11 bars")
    limit = next(check for check in outcome.checks if check.kind == "limit")
    assert limit.comparison.holds() and limit.holds_corrected is False
    assert limit.id in outcome.findings()[0].affects


def test_the_independent_model_flows_to_later_steps_and_verdicts(rerun, model):
    outcome = rerun(MODELLED, text())
    (result,) = outcome.run.results
    assert (result.printed, result.corrected, result.independent) == (640, 640, 672)
    assert three_ways(outcome) == (True, True, False)
    assert outcome.step("allowed").independent is None
    assert model == [6400] and outcome.lines == []


def test_the_model_is_not_built_unless_asked_for(rerun, model):
    assert three_ways(rerun(MODELLED, text(), independent=False)) == (True, True, None)
    assert model == []


def test_a_printed_value_is_never_checked_against_the_model(rerun, model):
    with pytest.raises(StudyError, match="the model's as 'independent'"):
        rerun('R = { is = "stiffer(1 lb).load", at = 1, unit = "lb" }', text())


def test_a_figure_gets_its_data_three_ways(rerun, model):
    figure = """
[[figure]]
name = "stress"
kind = "bars"
title = "Stress"
data.bars = [{ label = "Bearing", height = { is = "[f, 2 * f]", unit = "ksi" } }]
data.limit = { is = "allowed", unit = "psi", only = "printed" }
"""
    (spec,) = rerun(MODELLED + figure, text(stress=630)).run.figures
    height = {"printed": [0.63, 1.26], "corrected": [0.64, 1.28], "independent": [0.672, 1.344]}
    assert spec.data == {"bars": [{"label": "Bearing", "height": height}], "limit": 650}


@pytest.mark.parametrize("load", ["7000", "7,000", "7 kip", "3.5ton", 7000])
def test_another_input_changes_the_verdict_and_no_finding(rerun, load):
    outcome = rerun(STEPS, text(), overrides={"P": load})
    assert (outcome.step("f").printed, outcome.step("f").corrected) == (640, 700)
    assert three_ways(outcome) == (True, False, None)
    assert outcome.lines == []


def test_a_list_is_set_item_by_item_or_all_at_once(rerun):
    steps = 'h = { assume = [1, 2], unit = "ft" }\ntotal = "sum(h)"'
    assert rerun(steps, overrides={"h": "[24, 36] in"}).step("total").corrected == 5
    assert rerun(steps, overrides={"h": "4"}).step("total").corrected == 8


@pytest.mark.parametrize(
    ("name", "setting", "words"),
    [
        ("alowed", "1", "Did you mean 'allowed'"),
        ("P", "3 ft", "is length, but 'lb' is force"),
        ("P", "lots", "a number or a list"),
        ("P", "[1, 2]", "Give as many"),
        ("P", "1e999", "not a finite number"),
        ("P", "-1", "'root' cannot be computed"),
    ],
)
def test_a_bad_setting_is_explained(rerun, name, setting, words):
    with pytest.raises(StudyError, match=r"^--set") as raised:
        rerun(STEPS + 'root = "sqrt(P / 1 lb)"', text(), overrides={name: setting})
    assert words in str(raised.value)
