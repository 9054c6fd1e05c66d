"""A page or two of each public collection. The benchmark measures all of them."""

import runpy

import pytest

from repro.read import ReadOptions, read_source
from tests.scans.pages import cells


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("scans/printed/gillette-p020.png", 0.94),
        ("scans/printed/gillette-p236.png", 0.94),
        ("scans/typewritten/naca-tn-3658_table-iii.png", 0.98),
        ("scans/dense/1904-09.jpg", 0.95),
        ("pdfs/us-017.pdf", 0.98),
    ],
)
def test_numeric_cells_are_exact_and_in_place(test_data, name, least):
    score, path = (
        runpy.run_path(str(test_data / "tools" / "score.py")),
        test_data / "samples" / name,
    )
    document = read_source(path, ReadOptions(workers=1))
    grids = [[list(map(score["number"], row)) for row in grid] for grid in cells(document)]
    truths = [score["read_grid"](file) for file in path.parent.glob(f"{path.stem}.t*.csv")]
    right = sum(max(score["cells_in_place"](truth, grid) for grid in grids) for truth in truths)
    assert right >= least * sum(value is not None for t in truths for row in t for value in row)


def test_a_sideways_skewed_spread_gives_its_tables(test_data):
    (path,) = (test_data / "samples" / "scans" / "pdf").glob("*-1930-*.pdf")
    found = cells(read_source(path, ReadOptions(pages=(1,))))
    assert len(found) == 5
    assert found[2][-1] == ["Total", "28,348,749 pounds"]
    assert found[4][-1] == ["TOTAL COST OF CONSTRUCTION", "", "3,540,777.70"]
