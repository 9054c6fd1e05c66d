"""Figures that owe nothing to each other are never accused, and no table breaks the tidier."""

import random

import pytest

from repro.model.check import Status
from tests.tables.unrelated import KINDS, unrelated_table

TABLES_OF_A_KIND = 40
CELLS = [
    *["", "", "", '"', "do.", "—", "-", "+", "=", ":", "...", "nil", "*", "{", "?"],
    *["0", "1", "2", "3", "12", "0.00", "-4.5", "1,250", "$3.20", ".5", "7 1/2", "10 000", "5%"],
    *["65'6\"", '867"', "1e99", "9" * 39, "1.2.3", "I4", "(2)", "4*", "3 bags", "0/0", "²", "1/0"],
    *["2 × 3 = 6", "4 × 0", "1 / 0 = 2", "2w = 8", "9^9^9 = 1", "3 men at $0", "2 at 5 per 0"],
    *["Total", "Total forwarded", "Mean", "Less", "Grand total", "Page", "Length", "Rate", "Cost"],
    *["£", "s.", "d.", "(1) × (2)", "a/b", "ds/I", "Dead load", "No. = 0", "8 No. 11", "$x^2$"],
]


@pytest.mark.parametrize("kind", KINDS)
def test_unrelated_figures_yield_no_discrepancy(examine, kind):
    for seed in range(TABLES_OF_A_KIND):
        examined = examine(unrelated_table(kind, random.Random(seed)))
        assert len(examined.tables) == 1
        assert not examined.findings, seed


def test_years_that_begin_again_for_another_gauge_are_no_slip(examine):
    years = [*range(1901, 1918), *range(1901, 1906)]
    rng = random.Random(0)
    rows = (f"{n};{year};{rng.uniform(20, 60):.2f}" for n, year in enumerate(years, 1))
    assert not examine("\n".join(["No.;Year;Rainfall", *rows])).findings


def scrambled_tables(rng):
    """A few tables of odd cells. Each column leans to a few, so that rules get a foothold."""
    tables = []
    for _ in range(rng.randint(1, 3)):
        pools = [
            rng.sample(CELLS, 2) + rng.sample(CELLS[15:28], 4) for _ in range(rng.randint(2, 6))
        ]
        rows = [[rng.choice(CELLS[-19:]) for _ in pools]] * rng.randint(0, 1)
        for _ in range(rng.randint(1, 9)):
            row = [rng.choice(pool if rng.random() < 0.8 else CELLS) for pool in pools]
            rows.append(row[: rng.choice([2, 9, 9, 9])])
        tables += ["\n".join(map(";".join, rows))] * rng.choice([1, 1, 1, 2])
    return "Notes\n\n" + "\n\n".join(tables)


def assert_well_formed(examined):
    assert len({table.name for table in examined.tables}) == len(examined.tables)
    for table in examined.tables:
        names = [column.name for column in table.columns]
        assert len(set(names)) == len(names) and all(map(str.isidentifier, names))
        assert {len(row.entries) for row in table.rows} == {len(names)}
        places = [entry.number.place for row in table.rows for entry in row.entries if entry.number]
        assert len(set(places)) == len(places)
        accused = [check for check in examined.of(Status.DISCREPANCY) if check.table == table.name]
        assert not (table.unreadable and accused)


def test_figures_of_absurd_size(examine):
    examined = examine("Point;x;y\nA;1e99;2\nB;2e99;3\nC;3e99;2\nD;1e99;2\nE;1e99;2")
    assert not examined.findings


def test_no_table_breaks_the_tidier_or_the_checks(examine):
    for seed in range(150):
        assert_well_formed(examine(scrambled_tables(random.Random(seed))))
