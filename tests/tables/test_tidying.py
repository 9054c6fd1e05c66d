"""From a table as it is laid out to one header and its printed rows."""

import pytest

from repro.model.check import Status


def titles(examined):
    return [column.title for column in examined.table.columns]


def test_a_header_of_several_rows_with_units(examine):
    examined = examine("""
        Section;Dead load;;Live load;
        ;Thrust;Moment;Thrust;Moment
        ;lbs.;ft. lbs.;lbs.;ft. lbs.
        Crown;41,200;3,150;9,870;12,400
        Springing;58,900;7,720;11,340;30,650
    """)
    columns = examined.table.columns
    assert [column.name for column in columns[1:4]] == [
        "dead_load_thrust_lb",
        "dead_load_moment_ft_lb",
        "live_load_thrust_lb",
    ]
    assert [column.unit for column in columns] == ["", "lb", "ft*lb", "lb", "ft*lb"]
    assert len(examined.table.rows) == 2


@pytest.mark.parametrize("numbers", ["(1);(2);(3);(4)", "1;2;3;4"])
def test_a_row_of_column_numbers_is_no_data(examine, numbers):
    examined = examine(f"""
        Pile;Length;Blows;Set
        {numbers}
        North;31.5;118;0.42
        South;28.0;96;0.55
    """)
    assert [column.key for column in examined.table.columns] == ["1", "2", "3", "4"]
    assert titles(examined) == ["Pile", "Length", "Blows", "Set"]
    assert [row[0] for row in examined.cells if row[0].isalpha()] == ["North", "South"]
    assert [row.role for row in examined.table.rows].count("data") == 2


def test_a_header_that_stands_one_cell_to_the_left(examine):
    examined = examine("""
        Span;Rise;Depth;
        ;60.0;11.5;1.25
        ;75.0;13.0;1.42
        ;90.0;17.5;1.58
    """)
    assert titles(examined) == ["Span", "Rise", "Depth"]
    assert examined.cells[0] == ["60.0", "11.5", "1.25"]


def test_a_first_row_that_names_its_unit_is_no_header(examine):
    examined = examine('North pier;412 bags;a day\nSouth pier;388;"\nWing;95;"\nTotal;895;"')
    assert [row[1] for row in examined.cells] == ["412", "388", "95", "895"]
    assert examined.is_sound


def test_two_halves_side_by_side_are_stacked(examine):
    examined = examine("""
        Station;Depth;Station;Depth
        A;4.1;D;7.9
        B;5.6;E;6.2
        C;8.3;;
    """)
    assert [row[0] for row in examined.cells] == list("ABCDE")
    assert [row.location.line for row in examined.table.rows] == [2, 3, 4, 2, 3]


FIRST_PAGE = """
    Point;Load;Arm;Moment
    1;1,240;2.5;3,100
    2;1,385;7.5;10,388
    3;1,512;12.5;18,900
    Total forwarded;4,137;;32,388

    - 14 -

"""
SECOND_PAGE = """
    Total forwarded;4,137;;32,388
    4;1,760;17.5;30,800
    5;2,044;22.5;45,990
    Total;7,941;;109,178
"""


@pytest.mark.parametrize("header", ["Point;Load;Arm;Moment", ""])
def test_a_table_split_across_pages_is_one(examine, header):
    examined = examine(FIRST_PAGE + header + SECOND_PAGE)
    assert titles(examined) == ["Point", "Load", "Arm", "Moment"]
    assert [row.role for row in examined.table.rows].count("data") == 5
    assert examined.rules["Moment = Load × Arm"] == (5, 5)
    assert examined.rules["the total of Moment"] == (3, 3)


def test_a_second_page_that_has_lost_a_column(examine):
    second = "Total forwarded;4,137;32,388\n4;1,760;30,800\n5;2,044;45,990\nTotal;7,941;109,178"
    examined = examine(FIRST_PAGE + second)
    assert examined.cells[5] == ["4", "1760", "", "30800"]
    assert examined.is_sound


def test_a_total_that_is_forwarded_wrongly(examine):
    second = SECOND_PAGE.replace("32,388", "32,838").replace("109,178", "109,628")
    assert examine(FIRST_PAGE + second).blamed == ["32,838"]


def test_a_page_scanned_twice_counts_once(examine):
    page = "Bent;Piles;Length;Load\nA;14;31.5;218\nB;16;28.0;264\nC;19;35.5;305\nD;22;33.0;371\n"
    examined = examine(f"{page}\n17\n\n{page.replace('264', '261')}")
    assert len(examined.table.rows) == 4
    assert "counted once" in examined.table.notes[0]


def test_dittos_dashes_and_footnote_marks(examine):
    examined = examine("""
        Place;Mix;Depth;Load
        10' from end;6;12.5*;340†
        20' " ";";";—
        30' " ";do.;14.0[a];415<sup>b</sup>
    """)
    assert examined.cells == [
        ["10' from end", "6", "12.5", "340"],
        ["20' from end", "6", "12.5", "—"],
        ["30' from end", "6", "14.0", "415"],
    ]
    ditto = examined.table.rows[1].entries[2]
    assert (ditto.cell.printed, ditto.number.location.line) == ('"', 3)


def test_a_sign_in_a_cell_of_its_own(examine):
    examined = examine("Point;Moment;\nA;+;1,210\nB;-;845\nC;-;96\nTotal;+;269")
    assert [row[1] for row in examined.cells] == ["1210", "-845", "-96", "269"]
    assert examined.is_sound


def test_the_inch_mark_as_ditto_and_as_inches(examine):
    examined = examine('Mark;Length\nA;65\'6"\nB;"\nC;12\'-3"\nD;18"\nE;8\'0"')
    lengths = [row.entries[1].number.value for row in examined.table.rows]
    assert lengths == [65.5, 65.5, 12.25, 1.5, 8]
    assert examined.table.columns[1].unit == "ft"


def test_thousands_parted_by_spaces(examine):
    examined = examine("Year;Tons\nFirst;12 400\nSecond;9 850\nThird;730\nTotal;22 980")
    assert [row[1] for row in examined.cells] == ["12400", "9850", "730", "22980"]
    assert examined.is_sound


@pytest.mark.parametrize(
    "text",
    [
        "Item         Weight     Arm\nDeck          4,210    3.25\nRail            385    9.50\n",
        "Item  | Weight | Arm\n------+--------+-----\nDeck  |  4,210 | 3.25\nRail  |    385 | 9.50",
        ": Item : Weight : Arm  :\n: Deck :  4,210 : 3.25 :\n: Rail :    385 : 9.50 :\n",
        "Item          Weight    Arm\nDeck .......   4,210   3.25\nRail .......     385   9.50\n",
    ],
    ids=["spaces", "rules", "colons", "leaders"],
)
def test_typed_layouts_give_the_same_table(examine, text):
    examined = examine(text, typed=True)
    assert examined.cells == [["Deck", "4210", "3.25"], ["Rail", "385", "9.50"]]
    for entry in examined.table.rows[1].entries[1:]:
        line, column = entry.number.place
        assert text.split("\n")[line - 1][column:].startswith(entry.number.text)


def test_a_garbled_table_keeps_what_is_legible_and_accuses_no_one(examine):
    examined = examine("""
        Point;x;y;xy
        1;2.15;4.10;8.82
        2;4.3G;7.7S;33.8
        3;6.55;1O.8.5;7I.I
        4;8.70;13.2;141.8
        5;10.9;I4,,7;160.2
        6;13.1;15.6;204.4
        7;15.3;16.0;244.8
    """)
    assert examined.table.unreadable
    assert {check.status for check in examined.checks} <= {Status.OK, Status.UNREADABLE}
    assert examined.cells[0] == ["1", "2.15", "4.10", "8.82"]
    assert examined.table.rows[2].entries[2].number is None


def test_a_table_of_contents_is_no_dataset(examine):
    examined = examine("""
        CONTENTS

        Introduction;1
        The site;4
        Design of the arch;11

        The river was gauged on three days in the spring, with these results.

        Day;Flow
        First;410
        Second;655
        Third;980
    """)
    assert titles(examined) == ["Day", "Flow"]


@pytest.mark.parametrize(
    ("caption", "header", "name"),
    [
        ("TABLE IV. LOADS", "Point;x;y", "table-4"),
        ("T A B L E V", "Point;x;y", "table-5"),
        ("Table B. Loads", "Point;x;y", "table-b"),
        ("LOADS ON THE NORTH PIER", "Point;x;y", "loads-on-the-north-pier"),
        ("PROVENANCE", "Point;x;y", "table-of-provenance"),
        ("", "Bent;Load;Height", "bent-load-height"),
        ("", "c;$c^2$;$24c^5r$", "table-at-line-1"),
        (
            "REDUNDANT THRUSTS AND CROWN MOMENTS FOR ALL THE ARRANGEMENTS",
            "Point;x;y",
            "redundant-thrusts-and-crown-moments",
        ),
    ],
)
def test_names(examine, caption, header, name):
    text = f"\n{caption}\n\n{header}\nA;1.5;22\nB;2.7;19\nC;4.4;31"
    assert examine(text).table.name == name


def test_an_index_is_joined_to_its_symbol(examine):
    examined = examine("Point;x ² /I;d _x;Z ₀\nA;1.5;22;7.1\nB;2.7;19;8.4")
    assert titles(examined)[1:] == ["x²/I", "d_x", "Z₀"]
