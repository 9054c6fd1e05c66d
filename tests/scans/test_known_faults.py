"""The faults that recur in the bug reports of table extractors."""

from PIL import ImageDraw

from repro.read import ReadOptions, read_source
from tests.scans.pages import LOAD_CELLS, LOADS, cells, typeset
from tests.scans.typewriter import place, save_pdf, type_page


def column(document, index):
    (grid,) = cells(document)
    return [row[index] for row in grid[1:]]


def test_a_faint_decimal_point_is_not_lost(scan):
    page = type_page("Bar      Area\n\nOne      4 75\n\nTwo       625\n\nSix     12.30")
    for x, y in (place(10, 2), place(9, 4)):
        ImageDraw.Draw(page).ellipse((x - 2, y + 7, x + 2, y + 11), 90)
    assert column(scan(page), 1) == ["4.75", ".625", "12.30"]


def test_a_raised_decimal_point_is_a_decimal_point(scan):
    page = "Day      Inches\n\nOne      29·850\n\nTwo      30·114\n\nSix       0·075"
    assert column(scan(page), 1) == ["29.850", "30.114", "0.075"]


def test_a_minus_is_kept_and_none_is_invented(scan):
    page = "Point     Moment\n\nCrown     -1,250\n\nHaunch       -.5\n\nPier        3.75\n\nFoot          -8"
    assert column(scan(page), 1) == ["-1,250", "-.5", "3.75", "-8"]


def test_the_minus_signs_of_a_typeset_page_are_all_hyphens(tmp_path):
    rows = [("Point", "Moment"), ("Crown", "−1,250"), ("Haunch", "–3.5"), ("Pier", "-8")]
    assert column(read_source(typeset(tmp_path / "a.pdf", rows)), 1) == ["-1,250", "-3.5", "-8"]


def test_a_cell_with_a_single_digit_is_read(scan):
    page = (
        "Bay     Bars    Ties\n\nEnd       1       0\n\nMid       7       1\n\nPier      8       6"
    )
    assert cells(scan(page))[0][1:] == [["End", "1", "0"], ["Mid", "7", "1"], ["Pier", "8", "6"]]


def test_leaders_are_not_read_as_digits_or_points(scan):
    page = "Item             Cost\n\nCement..........14.50\n\nSand . . . . . . 3.25\n\nStone.............875"
    assert cells(scan(page))[0][1:] == [["Cement", "14.50"], ["Sand", "3.25"], ["Stone", "875"]]


def test_fractions_stay_fractions(scan):
    page = "Bar       Size    Count\n\nMain       5/8      12\n\nTie      1 1/4      30\n\nHoop     11/16      18"
    assert column(scan(page), 1) == ["5/8", "1 1/4", "11/16"]


def test_rules_are_not_read_as_ones(scan):
    page = "│Bay│Load│Arm│\n│   │    │   │\n│End│1110│ 11│\n│Mid│ 141│171│\n│Top│   1│ 21│"
    assert cells(scan(page))[0][1:] == [
        ["End", "1110", "11"],
        ["Mid", "141", "171"],
        ["Top", "1", "21"],
    ]


def test_two_columns_one_space_apart_stay_two(scan):
    page = "Bay   Dead Live Both\n\nEnd   1200 3400 4600\n\nMid   12.5 10.1 22.6\n\nTop    110 2150 2260"
    assert cells(scan(page))[0][1:] == [
        ["End", "1200", "3400", "4600"],
        ["Mid", "12.5", "10.1", "22.6"],
        ["Top", "110", "2150", "2260"],
    ]


def test_the_first_row_after_a_page_break_is_kept(tmp_path):
    rest = "Strut           6.5         410\n\nHanger          9.0         385"
    path = save_pdf([type_page(LOADS), type_page(rest)], tmp_path / "a.pdf", quality=90)
    document = read_source(path, ReadOptions(workers=1))
    assert cells(document) == [[*LOAD_CELLS, ["Strut", "6.5", "410"], ["Hanger", "9.0", "385"]]]
    assert [row[0].location.page for row in document.grids[0].rows] == [1, 1, 1, 1, 2, 2]


def test_two_tables_are_not_fused(scan):
    second = "Rivet         Count        Cost\n\nShop            420        8.40\n\nField           150        6.00"
    first, other = cells(scan(f"{LOADS}\n{second}"))
    assert first == LOAD_CELLS
    assert other == [["Rivet", "Count", "Cost"], ["Shop", "420", "8.40"], ["Field", "150", "6.00"]]
