"""The faults that recur in the bug reports of table extractors."""

from PIL import ImageDraw

from repro.read import ReadOptions, read_source
from tests.scans.pages import LOAD_CELLS, LOADS, cells, double_spaced, typeset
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
    page = double_spaced(
        "Day      Inches",
        "One      29·850",
        "Two      30·114",
        "Six       0·075",
    )
    assert column(scan(page), 1) == ["29.850", "30.114", "0.075"]


def test_a_minus_is_kept_and_none_is_invented(scan):
    page = double_spaced(
        "Point     Moment",
        "Crown     -1,250",
        "Haunch       -.5",
        "Pier        3.75",
        "Foot          -8",
    )
    assert column(scan(page), 1) == ["-1,250", "-.5", "3.75", "-8"]


def test_a_minus_typed_a_space_before_its_number_is_kept(scan):
    page = double_spaced(
        "Point     Moment", "Crown     - 1.15", "Pier      - 17.5", "Foot        3.75"
    )
    assert [text.replace(" ", "") for text in column(scan(page), 1)] == ["-1.15", "-17.5", "3.75"]


def test_the_minus_signs_of_a_typeset_page_are_all_hyphens(tmp_path):
    rows = [("Point", "Moment"), ("Crown", "−1,250"), ("Haunch", "–3.5"), ("Pier", "-8")]
    assert column(read_source(typeset(tmp_path / "a.pdf", rows)), 1) == ["-1,250", "-3.5", "-8"]


def test_a_cell_with_a_single_digit_is_read(scan):
    page = double_spaced(
        "Bay     Bars    Ties",
        "End       1       0",
        "Mid       7       1",
        "Pier      8       6",
    )
    assert cells(scan(page))[0][1:] == [["End", "1", "0"], ["Mid", "7", "1"], ["Pier", "8", "6"]]


def test_leaders_are_not_read_as_digits_or_points(scan):
    page = double_spaced(
        "Item             Cost",
        "Cement..........14.50",
        "Sand . . . . . . 3.25",
        "Stone.............875",
    )
    assert cells(scan(page))[0][1:] == [["Cement", "14.50"], ["Sand", "3.25"], ["Stone", "875"]]


def test_fractions_stay_fractions(scan):
    page = double_spaced(
        "Bar       Size    Count",
        "Main       5/8      12",
        "Tie      1 1/4      30",
        "Hoop     11/16      18",
    )
    assert column(scan(page), 1) == ["5/8", "1 1/4", "11/16"]


def test_rules_are_not_read_as_ones(scan):
    page = "│Bay│Load│Arm│\n│   │    │   │\n│End│1110│ 11│\n│Mid│ 141│171│\n│Top│   1│ 21│"
    assert cells(scan(page))[0][1:] == [
        ["End", "1110", "11"],
        ["Mid", "141", "171"],
        ["Top", "1", "21"],
    ]


def test_two_columns_one_space_apart_stay_two(scan):
    page = double_spaced(
        "Bay   Dead Live Both",
        "End   1200 3400 4600",
        "Mid   12.5 10.1 22.6",
        "Top    110 2150 2260",
    )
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
    second = double_spaced(
        "Rivet         Count        Cost",
        "Shop            420        8.40",
        "Field           150        6.00",
    )
    first, other = cells(scan(f"{LOADS}\n{second}"))
    assert first == LOAD_CELLS
    assert other == [["Rivet", "Count", "Cost"], ["Shop", "420", "8.40"], ["Field", "150", "6.00"]]
