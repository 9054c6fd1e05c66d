"""The same content, as editors and spreadsheets really save it."""

import io

import openpyxl
import pytest

from repro.model.errors import InputError

CSV = "Item,Length,Weight\nBéton ½,2.50,1200.5\nSteel,0.75,30\n"
ROWS = ["Item|Length|Weight", "Béton ½|2.50|1200.5", "Steel|0.75|30"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_give_the_same_table(tables, encoding, line_end):
    assert tables(CSV.replace("\n", line_end).encode(encoding), "a.csv") == [ROWS]


def test_only_line_ends_count_as_lines(read):
    document = read("one\x0cpage\u2028more\x85\r\ntwo\n\nfour".encode())
    assert [line.number for line in document.lines if line.text] == [1, 2, 4]


def test_an_assumed_code_page_is_reported_and_a_declared_one_is_not(read):
    assert "--encoding" in read("29° 23' = 29.38°".encode("latin-1")).warnings[0]
    declared = read('<meta charset="cp1251"><p>Мост</p>'.encode("cp1251"), "a.html")
    assert (declared.lines[0].text, declared.warnings) == ("Мост", [])


def test_a_stray_byte_does_not_spoil_the_utf_8_around_it(read):
    assert read("2 × 3 × 4 × 5 = 120".encode() + b"\xb0").lines[0].text == "2 × 3 × 4 × 5 = 120°"


def test_a_foreign_code_page_must_be_named(read):
    data = ("Пролёт моста равен семидесяти футам. " * 3).encode("cp1251")
    with pytest.raises(InputError, match=r"source\.txt: line 1 .* --encoding"):
        read(data)
    assert read(data, encoding="cp1251").lines[0].text.startswith("Пролёт")


def test_decimal_commas_arrive_as_points_and_the_printed_string_stays(read):
    [grid] = read("Item;Weight\nConcrete;1.200,5\nSteel;0,75\nSand;1,250\n", "a.csv").grids
    assert [row[1].text for row in grid.rows[1:]] == ["1,200.5", "0.75", "1.250"]
    assert [row[1].printed for row in grid.rows[1:]] == ["1.200,5", "0,75", "1,250"]


def test_an_ambiguous_mark_asks_for_the_option_that_settles_it(tables):
    text = "Item;Weight\nConcrete;1,250\nSteel;30\n"
    with pytest.raises(InputError, match=r"1,250 on line 2 .* --decimal"):
        tables(text, "a.csv")
    assert tables(text, "a.csv", decimal=",")[0][1] == "Concrete|1.250"
    assert tables(text, "a.csv", decimal=".")[0][1] == "Concrete|1,250"


def test_the_decimal_option_reaches_running_text(read):
    document = read("2,5 x 1.200 = 3.000, see 1, 2\n", decimal=",")
    assert document.blocks[0].lines[0].text == "2.5 x 1,200 = 3,000, see 1, 2"
    assert document.lines[0].text.startswith("2,5")


def test_a_title_is_the_caption_and_empty_rows_and_notes_are_no_rows(read, tables):
    text = "sep=,\nDead loads,,\n\n" + CSV.replace("Steel", ",,\nSteel") + "\nSource: a drawing\n"
    assert tables(text, "a.csv") == [ROWS]
    assert read(text, "a.csv").grids[0].caption == "Dead loads"


def test_a_second_header_after_an_empty_row_starts_a_second_table(tables):
    assert tables(f"{CSV}\nBars\nSize,Count\n5,12\n", "a.csv") == [ROWS, ["Size|Count", "5|12"]]


def test_quoted_cells_may_hold_delimiters_quotes_and_line_ends(read):
    [grid] = read('"Dead\nload",Size\n"1,200","6"" bar"\n', "a.csv").grids
    assert [[cell.text for cell in row] for row in grid.rows] == [
        ["Dead load", "Size"],
        ["1,200", '6" bar'],
    ]
    assert [cell.location.place for row in grid.rows for cell in row] == [
        (1, 1),
        (2, 6),
        (3, 1),
        (3, 9),
    ]


def test_ditto_marks_in_a_tsv_file_open_no_quote(tables):
    assert tables('a\tb\tc\n9\t4\t1\n"\t"\t"\n"\t2\t3\n', "a.tsv")[0][2:] == ['"|"|"', '"|2|3']


def test_a_text_file_of_separated_values_is_read_as_such(tables):
    assert tables(CSV + "Sand,1.00,12\n", "a.txt")[0][:3] == ROWS


def test_sums_with_thousands_commas_are_no_separated_values(tables):
    assert tables("1,017 + 37 = 1,054\n\n" * 5, "a.txt") == []
    assert tables("1,017\n2,300\n4,150\n6,000\n", "a.txt") == []


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows, formats in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for address, number_format in formats.items():
            sheet[address].number_format = number_format
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def test_a_workbook_gives_the_digits_that_its_formats_show(read, tables):
    rows = [["Item", "Length", "Share"], ["Beam", 0.5, 0.125], ["Slab", 0.1 + 0.2, 1 / 3]]
    formats = {"B2": '#,##0.00 "ft."', "C2": "0.0%", "C3": "0.000"}
    data = workbook(("Sheet1", rows, formats), ("Bars", [["Size", "Count"], [5, 12]], {}))
    assert tables(data, "a.xlsx") == [
        ["Item|Length|Share", "Beam|0.50|12.5%", "Slab|0.3|0.333"],
        ["Size|Count", "5|12"],
    ]
    grids = read(data, "a.xlsx").grids
    assert [(grid.caption, grid.location.line) for grid in grids] == [("", 1), ("Bars", 4)]


def test_a_formula_that_was_never_calculated_is_reported(read):
    data = workbook(("Sheet1", [["a", "b"], [2, "=A2*2"]], {}))
    assert "no saved value (1)" in read(data, "a.xlsx").warnings[0]


def test_a_ledgers_negatives_get_their_sign_and_column_numbers_do_not(read, tables):
    text = "Item,Load,Arm\n(1),(2),(3)\nTie,(4.50),2.5-\nPost,9.75,3.5\n"
    assert tables(text, "a.csv") == [
        ["Item|Load|Arm", "(1)|(2)|(3)", "Tie|-4.50|-2.5", "Post|9.75|3.5"]
    ]
    assert read(text, "a.csv").grids[0].rows[2][1].printed == "(4.50)"


def test_wide_figures_and_terminal_colours_read_as_plain_text(read):
    assert read("\x1b[32mM\x1b[0m ＝ １８．５０").lines[0].text == "M = 18.50"


def test_a_workbooks_text_may_have_decimal_commas_beside_its_true_numbers(tables, tmp_path):
    book = openpyxl.Workbook()
    for row in [["Load", "Arm"], ["18,5", 1.125], ["5.779,4", "2,5"], ["312,4", "0,75"]]:
        book.active.append(row)
    book.save(tmp_path / "typed.xlsx")
    assert tables((tmp_path / "typed.xlsx").read_bytes(), "a.xlsx") == [
        ["Load|Arm", "18.5|1.125", "5,779.4|2.5", "312.4|0.75"]
    ]
