BOX = """\
    TABLE 3.--COST OF
    FORMS.

    +===========+=================+
    |           |      Cost.      |
    |           +--------+--------+
    |   Item.   | Labor. | Lumber.|
    +-----------+--------+--------+
    |Walls of   |        |        |
    |the shaft..|  $1.20 |  $0.45 |
    |Roof.......|    .30     1.10 |
    |           |  ----- |  ----- |
    |Grand      |  $1.50 |  $1.55 |
    |total      |        |        |
    +===========+========+========+
    """


def test_a_box_gives_its_cells_though_labels_wrap_and_a_bar_is_missing(tables):
    assert tables(BOX) == [
        [
            "|Cost.|",
            "Item.|Labor.|Lumber.",
            "Walls of the shaft|$1.20|$0.45",
            "Roof|.30|1.10",
            "Grand total|$1.50|$1.55",
        ]
    ]


def test_a_box_gives_its_caption_header_spans_and_rules(read):
    [grid] = read(BOX).grids
    assert (grid.caption, grid.header_rows) == ("TABLE 3.--COST OF FORMS.", 2)
    assert grid.rows[0][1].span == 2
    assert 4 in grid.ruled and 3 not in grid.ruled


def test_each_panel_of_a_box_is_a_grid(tables):
    panel = """\
        -------+------+------
        {}  | Feet | Cost
        -------+------+------
        Posts  |   12 | 2.40
        Caps   |   30 | 6.00
        """
    first, second = tables(panel.format("North")[:-8] + panel.format("South"))
    assert (first[0], second[0]) == ("North|Feet|Cost", "South|Feet|Cost")
    assert first[1:] == second[1:] == ["Posts|12|2.40", "Caps|30|6.00"]


def test_a_fraction_in_a_header_keeps_its_stroke(tables):
    text = """\
        | a | b |  a  |
        |   |   | --- |
        |   |   |  b  |
        +---+---+-----+
        | 6 | 3 | 2.0 |
        | 8 | 2 | 4.0 |
        """
    text = "        +---+---+-----+\n" + text
    assert [row.split("|")[2] for row in tables(text)[0]] == ["a", "/", "b", "2.0", "4.0"]


def test_colons_are_rules_where_they_line_up_and_ratios_where_they_do_not(tables):
    text = """\
        : Sect :  Mix  :   y   :
        :------:-------:-------:
        :   1  : 1:2:4 :  2.15 :
        :      :       :       :
        :   2  : 1:3:6 :-15.35 :
        """
    assert tables(text) == [["Sect|Mix|y", "1|1:2:4|2.15", "2|1:3:6|-15.35"]]


def test_colons_between_figures_need_not_line_up(tables):
    text = "3 : 9.90 : 1.55\n4 : 13.70 : 0.90\n10 : 34.40 : - 8.45\n"
    assert tables(text) == [["3|9.90|1.55", "4|13.70|0.90", "10|34.40|- 8.45"]]


def test_columns_inside_a_frame_are_found_by_their_alignment(tables):
    text = """\
        ┌──────────────────────┐
        │ Item     Qty   Cost  │
        ├──────────────────────┤
        │ Cement    12   24.00 │
        │ Sand       3    1.50 │
        │ Total          25.50 │
        └──────────────────────┘
        """
    assert tables(text) == [["Item|Qty|Cost", "Cement|12|24.00", "Sand|3|1.50", "Total||25.50"]]


def test_a_heading_across_the_table_does_not_end_it(tables):
    text = "Forms | 1.20 | 0.45\nSteel | 0.30 | 1.10\n  SECOND SEASON.\nForms | 1.10 | 0.40\n"
    [rows] = tables(text)
    assert rows[2:] == ["SECOND SEASON.||", "Forms|1.10|0.40"]


def test_markdown_keeps_bars_that_are_escaped_or_inside_maths(read):
    [grid] = read("Name | $|M|$ | a\\|b\n--|--:|--\nx | $1.20 | $2\ny | | 3\n", "a.md").grids
    assert [[cell.text for cell in row] for row in grid.rows] == [
        ["Name", "$|M|$", "a|b"],
        ["x", "$1.20", "$2"],
        ["y", "", "3"],
    ]
    assert grid.header_rows == 1


def test_a_row_of_strokes_in_markdown_is_the_rule_above_a_total(read):
    [grid] = read("| | |\n|-|-|\n| a | 1 |\n| b | 2 |\n| | —— |\n| Total | 3 |\n", "a.md").grids
    assert (len(grid.rows), grid.header_rows, grid.ruled) == (3, 0, {2})


def test_tabs_keep_empty_cells_and_ditto_marks(tables):
    assert tables('Bar\tNo.\tLength\t\n9\t4\t65\'6"\t\n"\t"\t\t\n') == [
        ["Bar|No.|Length|", "9|4|65'6\"|", '"|"||']
    ]


def test_a_tabbed_table_goes_on_past_a_heading_without_tabs(tables):
    assert tables("Load\tH\nDead\t10\nCROWN\nDead\t12\n\nSome prose.\n") == [
        ["Load|H", "Dead|10", "CROWN", "Dead|12"]
    ]


def test_markdown_rows_stacked_with_breaks_are_taken_apart_even_in_a_quotation(read, tables):
    text = """\
        > | Point | Load<br>lb. | Note |
        > |---|---|---|
        > | 1<br>2 | 250<br>750 | |
        """
    assert tables(text) == [["Point|Load<br>lb.|Note", "1|250|", "2|750|"]]
    document = read(text)
    line, column = document.grids[0].rows[2][1].location.place
    assert document.lines[line - 1].text[column:].startswith("750")


def test_cells_that_wrap_below_their_figures_are_whole_and_lose_their_braces(tables):
    text = """\
        Canal.    | Soil. | Loss.
        ----------+-------+-------
        North     |Sandy  |  9.5
        Branch    |Loam   |
                  |       |
        Spillway  |Clay   |{ 2.0}
        ----------+-------+-------
                  |       |Total 11.5
        """
    assert tables(text) == [
        ["Canal.|Soil.|Loss.", "North Branch|Sandy Loam|9.5", "Spillway|Clay|2.0", "|Total|11.5"]
    ]


def test_a_last_row_without_figures_stays_a_row(tables):
    text = """\
        Month.  | Cost.
        --------+------
        May     |  120
        June    |  140
        Removal |
        """
    assert tables(text) == [["Month.|Cost.", "May|120", "June|140", "Removal|"]]


def test_a_heading_between_two_rules_does_not_part_a_table_from_its_header(tables):
    text = """\
        Month. | Feet. | Days.
        =======+=======+======
             NORTH TUNNEL.
        -------+-------+------
        May    |  120  |  26
        June   |  140  |  30
        """
    assert tables(text) == [["Month.|Feet.|Days.", "NORTH TUNNEL.||", "May|120|26", "June|140|30"]]


def test_shillings_and_pence_between_two_rules_are_one_amount(tables):
    text = "Size.|s. d.\n-----+-----\n  6  |2 6\n  9  |3 9\n"
    assert tables(text) == [["Size.|£", "6|2s. 6d.", "9|3s. 9d."]]


def test_a_title_may_stand_hard_under_an_equation(read):
    assert read("$$n = 15$$\nStresses\nf\t650\ng\t120\n").grids[0].caption == "Stresses"


def test_a_markdown_header_of_figures_is_not_taken_on_trust(read):
    grids = read(
        "| 5 | 3.00 |\n|---|---|\n| 6 | 3.13 |\n\ntext\n\n| x | y |\n|---|---|\n| 6 | 2 |"
    ).grids
    assert [grid.header_rows for grid in grids] == [0, 1]


def test_a_new_header_after_an_empty_line_starts_a_new_table(tables):
    table = "| Bar | Size | Count | Weight |\n| A | 5 | 12 | 420 |\n| B | 6 | 10 | 510 |\n"
    assert list(map(len, tables(f"{table}\n{table}"))) == [3, 3]
