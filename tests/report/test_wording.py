import pytest

from repro.extract.maths import read_working
from repro.extract.numbers import read_number
from repro.model.audit import Audit
from repro.model.check import Check, Status
from repro.model.document import Document
from repro.model.expression import operation
from repro.model.location import Location
from repro.model.settings import Settings
from repro.model.study import StudyRun, Verdict
from repro.report import wording
from repro.report.formula import MAX_TERMS, recomputation
from repro.report.html.typeset import typeset
from repro.report.summary import summarise

HERE = Location(1)


@pytest.mark.parametrize(
    ("printed", "value", "written"),
    [
        ("2898.23", 28982.3072, "28982.31"),
        ("7,450,000", 7425000.3, "7,425,000"),
        ("-1,117.5", -1171.52, "−1,171.5"),
        ("0.4", 0.04123, "0.0412"),
        ("12", 21, "21"),
        ("65'6\"", 56.5, "56.5 ft"),
    ],
)
def test_a_correction_is_written_as_the_author_wrote_the_number(printed, value, written):
    assert wording.written_like(value, read_number(printed, HERE)) == written


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (200, 203, "+1.5%"),
        (-200, -150, "−25%"),
        (2.9, 29, "×10"),
        (5, -5, "sign reversed"),
        (0, 4, ""),
    ],
)
def test_a_change_is_one_of_size(before, after, words):
    assert wording.change(before, after) == words


def spelled(piece):
    inner = [spelled(part) for part in piece.parts]
    forms = {"brackets": "({})", "root": "√[{}]", "fraction": "[{}]/[{}]", "power": "{}^[{}]"}
    parts = inner if piece.kind in ("fraction", "power") else ["".join(inner)]
    return piece.text or forms.get(piece.kind, "{}").format(*parts)


def set_out(formula):
    return "".join(map(spelled, recomputation(Check("", Status.OK, HERE, "", formula=formula))))


@pytest.mark.parametrize(
    ("typed", "layout"),
    [
        ("(2 + 3) × 4", "(2+3)×4=20"),
        ("20 - (3 + 4)", "20−(3+4)=13"),
        ("(2 + 4) / (1 + 2)", "[2+4]/[1+2]=2"),
        (r"(\frac{6}{3})^2", "([6]/[3])^[2]=4"),
        (r"\sqrt{9 + 16}", "√[9+16]=5"),
    ],
)
def test_a_formula_keeps_the_brackets_that_it_needs(typed, layout):
    assert set_out(read_working(typed, HERE)[0]) == layout


def test_a_long_sum_is_shown_by_its_ends():
    terms = [read_number(str(n), Location(n)) for n in range(1, 10 * MAX_TERMS + 1)]
    assert set_out(operation("+", *terms)) == "1+2+3+4+…+157+158+159+160=12,880"


def test_dollar_signs_of_money_are_not_mathematics():
    assert typeset("75 bbls. at $2.20 is $165") == "75 bbls. at $2.20 is $165"
    assert typeset("so $2.20 + x$").startswith("so <math>")


def verdict(printed, corrected, independent=None, addition=False):
    return Verdict("Crown stress", 1, 650, printed, corrected, independent, addition=addition)


@pytest.mark.parametrize(
    ("verdicts", "headline", "detail"),
    [
        ([verdict(True, True, True)], "conclusions stand.", "1 passes with every slip corrected"),
        ([verdict(True, False)], "Not all", "1 passes as printed but not once corrected (Crown"),
        ([verdict(False, False)], "Not all", "with or without"),
        ([verdict(False, True)], "conclusions stand.", "1 fails as printed but not"),
        ([verdict(True, True, False)], "own methods", "independent model"),
        ([verdict(True, True), verdict(None, False, addition=True)], "own methods", "never made"),
        ([verdict(True, True), verdict(True, None)], "that could be rerun", "1 more could not"),
        ([], "Nothing in this document could be checked", "cannot say"),
    ],
)
def test_the_summary_claims_no_more_than_the_verdicts_show(verdicts, headline, detail):
    study = StudyRun("arch", "An arch", verdicts=verdicts)
    summary = summarise(Audit(Document("arch.md", "", [], []), Settings(), study=study), [])
    assert headline in summary.headline
    assert detail in " ".join(summary.conclusions)
