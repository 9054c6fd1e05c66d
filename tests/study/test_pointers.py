import pytest

from repro.model.errors import StudyError

TEXT = r"""
$E = 2,000,000 \text{ psi}$, $d' = 2$, $d = 70$, $\therefore dE = 11$
Fill weighs 100 lb. per cu.ft. and the road 75 lb. per sq.ft. Use fourteen No. 11 bars.

POINT|RING|SPARE|DEAD LOAD
1|$4.5 \times 150 = 675$||9650
2|$5.0 \times 150 = 750$||-----
3|$6.0 \times 150 = 900$||11600
""".replace("|", "\t")


def pointed(rerun, at, more=""):
    step = rerun(f"x = {{ at = {at}{more} }}", TEXT).step("x")
    return [item.corrected for item in step.items] or step.corrected


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("1", 11),
        ('"1 #2"', 2),
        ('"1 #-2"', 70),
        ('"1 E = ?"', 2_000_000),
        ('"1 = ? #3"', 70),
        ('"1 d\' = ?"', 2),
        ('"1 d = ?"', 70),
        ('"1 ? PSI"', 2_000_000),
        ('"2 ? lb per cu ft"', 100),
        ('"2 ? No."', 14),
        ('"7 col -1"', 11600),
        ('"5-7 col 2"', [675, 750, 900]),
        ('"7-5/2 col 2 #1"', [6, 4.5]),
        ('"5-7 col 4 under dead load"', [9650, 0, 11600]),
        ('"5 col 1-2,4"', [1, 675, 9650]),
        ('[1, "7 col 1"]', [11, 3]),
    ],
)
def test_a_pointer_finds_its_numbers(rerun, at, expected):
    assert pointed(rerun, at) == expected


def test_a_garbled_cell_costs_what_rests_on_it_and_not_the_run(rerun):
    steps = """
    lengths = { at = "2-3 col 2", unit = "ft" }
    weights = { is = "lengths * 2 plf", at = "2-3 col 3", unit = "lb" }
    last = { at = "3 col 2", unit = "ft" }
    twice = "2 * last"
    """
    outcome = rerun(steps, "Bar\tLength\tWeight\nA\t10'6\"\t21\nB\t38'18\"\t78")
    assert [item.corrected for item in outcome.step("weights").items] == [21, None]
    assert outcome.step("twice").corrected is None and outcome.lines == []
    assert "line 3, is no number" in outcome.audit.document.warnings[0]


def test_a_given_can_change_its_sign(rerun):
    assert pointed(rerun, 1, ', sign = "opposite"') == -11


@pytest.mark.parametrize(
    ("at", "words"),
    [
        ('"1 h = ?"', "line 1 has #1 '2,000,000', #2 '2', #3 '70', #4 '11'"),
        ('"1 #9"', "Point to one of these"),
        ("3", "line 3 has no number"),
        ("99", "there is no line 99"),
        ('"1 col 2"', "not a row of a table"),
        ('"5 col 9"', "has cells 1 to 4"),
        ('"4 col 1"', "is 'POINT' and no number"),
        ('"5 col 2 under dead load"', "column 2 is headed 'RING'"),
        ('"the third"', "cannot read the pointer"),
        ('"1-9999999"', "from 1 to 1,000 items"),
    ],
)
def test_a_pointer_that_does_not_match_is_an_error_with_its_place(rerun, at, words):
    with pytest.raises(StudyError, match=r"study\.toml, line 4: 'x': ") as raised:
        pointed(rerun, at)
    assert words in str(raised.value)
