import pytest

COSTS = """\
    The pier cost this much:

      80 bbls. cement at $2.10 ...................... $168.00
      30 cu. yds. of stone, delivered on the work,
        at $1.50 ....................................   45.00
                                                      -------
          Total ..................................... $213.00

    That was thought cheap.
    """


def test_leaders_part_a_label_from_its_amount_and_a_wrapped_label_is_one_cell(tables):
    assert tables(COSTS) == [
        [
            "80 bbls. cement at $2.10|$168.00",
            "30 cu. yds. of stone, delivered on the work, at $1.50|45.00",
            "Total|$213.00",
        ]
    ]


def test_the_rule_above_a_total_is_noted_and_is_no_row(read):
    document = read(COSTS)
    [grid] = document.grids
    assert grid.ruled == {2}
    assert [row[1].location.line for row in grid.rows] == [3, 5, 7]
    assert [block.lines[0].number for block in document.blocks if block is not grid] == [1, 9]


def test_leaders_need_not_line_up_and_do_not_eat_a_decimal_point(tables):
    text = "Lime . . . . . 12.50\nSand . . . .83\nBroken stone and gravel . . . . . . 1,204.10\n"
    assert tables(text) == [["Lime|12.50", "Sand|.83", "Broken stone and gravel|1,204.10"]]


def test_a_header_spans_its_columns_and_figures_one_space_apart_are_two_cells(read, tables):
    text = """\
                         Surveying.          Testing.
        Work.          Total.   Unit.     Total.   Unit.
        Piers        $2,050.00 $0.10    $1,025.00  $0.05
        Arches          410.00  0.20       205.00   0.10
        """
    assert tables(text)[0][1:] == [
        "Work.|Total.|Unit.|Total.|Unit.",
        "Piers|$2,050.00|$0.10|$1,025.00|$0.05",
        "Arches|410.00|0.20|205.00|0.10",
    ]
    [grid] = read(text).grids
    assert grid.header_rows == 2
    assert [(cell.text, cell.span) for cell in grid.rows[0] if cell.text] == [
        ("Surveying.", 2),
        ("Testing.", 2),
    ]


def test_an_empty_cell_keeps_its_neighbours_in_their_columns_in_double_spacing(tables):
    text = """\
        Section      Area       Depth        Weight

           1        13.20       1.40          1,980

           2        14.70                     2,205

                                              -----
                                              4,185
        """
    assert tables(text) == [
        ["Section|Area|Depth|Weight", "1|13.20|1.40|1,980", "2|14.70||2,205", "|||4,185"]
    ]


def test_headings_stay_rows_and_a_new_header_starts_a_new_table(tables):
    text = """\
        Labor:              Per day.
        2 men at $2           $ 4.00
        Foreman                 3.00

        Materials:
        Coal                    1.00
        Oil and cotton waste   $0.25

        Forms:                Total.    Per yd.
        Lumber                   $60      $0.30
        Nails                      4       0.02
        """
    first, second = tables(text)
    assert first[1:4] == ["2 men at $2|$ 4.00", "Foreman|3.00", "Materials:|"]
    assert second == ["Forms:|Total.|Per yd.", "Lumber|$60|$0.30", "Nails|4|0.02"]


def test_the_longest_label_may_leave_only_one_space(tables):
    text = "Sand                 $1.20\nStone                 2.10\nHeating of the water $0.70\n"
    assert tables(text)[0][-1] == "Heating of the water|$0.70"


def test_subtotals_carried_out_to_the_right_join_the_column_of_their_items(tables):
    text = """\
        Cement              $120.00
        Sand                  30.00
                            -------
                                       $150.00
        Mixing                20.00
        Placing               10.00
                            -------      30.00
                                       -------
            Total                      $180.00
        """
    amounts = [row.split("|")[1] for row in tables(text)[0]]
    assert amounts == ["$120.00", "30.00", "$150.00", "20.00", "10.00", "30.00", "$180.00"]


def test_two_headed_columns_stay_apart_though_no_row_fills_both(tables):
    text = "          Debit    Credit\nCement    12.00\nRefund              3.00\nSand       4.00\n"
    assert tables(text) == [["|Debit|Credit", "Cement|12.00|", "Refund||3.00", "Sand|4.00|"]]


def test_a_rate_above_ditto_marks_gets_its_own_column(tables):
    text = """\
        1 Foreman      @ $4.00 per day      $4.00
        2 Drillers     "  3.00  "   "        6.00
        10 Laborers    "  1.50  "   "       15.00
                                           ------
                          Total            $25.00
        """
    rows = [row.split("|") for row in tables(text)[0]]
    assert [row[2] for row in rows] == ["$4.00", "3.00", "1.50", ""]
    assert rows[-1][0] == "Total"


def test_a_column_of_figures_over_a_rule_is_a_sum(tables):
    assert tables("  1,200\n    300\n  -----\n  1,500\n") == [["1,200", "300", "1,500"]]


def test_equations_over_a_rule_are_a_sum_without_any_alignment(tables):
    text = "Slab = 75 lb.\nBeam 20 x 35 x 150/144 = 730 lb.\n--------\nTotal = 805 lb.\n"
    assert tables(text) == [
        ["Slab|= 75 lb.", "Beam 20 x 35 x 150/144|= 730 lb.", "Total|= 805 lb."]
    ]


def test_single_spaces_part_the_figures_of_plain_ocr(tables):
    text = "Point x y\n1 2.04 2 1/2\n2 6.00 2.00\n10 19.90 -1.55\n"
    assert tables(text) == [["Point|x|y", "1|2.04|2 1/2", "2|6.00|2.00", "10|19.90|-1.55"]]


@pytest.mark.parametrize(
    "text",
    [
        "      3536     2755\n x = ------ + ------ = 56\n       98       138\n",
        "  12,000      14,000\n  ------      ------\n    12          14\n",
        "  1,200\n  -----\n    12\n",
        "M   = 12 x 400     = 4,800\nV   = 12 x 40      =   480\nT   = 12 x 4       =    48\n",
        "The work ended in 1905.  12 men\nand teams were used.  15 horses.\n",
        "Span  : 234 ft\nRise  : 38 ft\nWidth : 20 ft\n",
        "1.\tThe span is 70 ft.\n2.\tThe rise is 12 ft.\n",
        "M = 3 x 4 = 12\t(1)\nV = 2 x 4 = 8\t(2)\n",
        "Where |x| = 3 and |y| = 4\nthe sum |x| + |y| = 7\n",
        "Canals, 12, 14, 90\nDams, 7, 31\nWeirs, 3, 8, 11\n",
        "$$\\begin{aligned}\nM &=   12   \\\\\nV &=   14   \\\\\n\\end{aligned}$$\n",
    ],
)
def test_fractions_equations_lists_and_prose_are_not_tables(read, text):
    [block] = read(text.encode()).blocks
    assert [line.text for line in block.lines] == text.splitlines()


def test_dashes_draw_a_title_out_over_its_columns(read):
    (grid,) = read("""\
                     --Per cu. yd.--
        Item.       Labor.  Material.
        Forms       $0.50     $0.75
        Steel        0.10      0.90
        """).grids
    assert [(cell.text, cell.span) for cell in grid.rows[0] if cell.text] == [("Per cu. yd.", 2)]


def test_pounds_shillings_and_pence_are_one_amount(read, tables):
    text = """\
                        £    s.  d.
        Digging         9    0   0
        Brickwork      41    7   6
                      ------------
                      £50    7   6
        """
    assert tables(text) == [["|£", "Digging|£9 0s. 0d.", "Brickwork|£41 7s. 6d.", "|£50 7s. 6d."]]
    assert read(text).grids[0].rows[2][1].printed == "41 7 6"


def test_feet_and_inches_are_one_length_only_under_one_title(tables):
    rows = "\n ft.     in.\n 10       6\n 12       0\n"
    assert tables(rows)[0][1:] == ["10 ft. 6 in.", "12 ft. 0 in."]
    assert tables("Span.   Width." + rows)[0][2:] == ["10|6", "12|0"]


@pytest.mark.parametrize("between", ["\n", "\n\n"])
def test_a_list_that_ends_in_a_total_needs_no_alignment(tables, between):
    lines = ["The span is 30 ft.", "- Slab, 6 in. thick: 75 lb.", "- Fill 25", "- Total 100 lbs."]
    assert tables(between.join(lines)) == [
        ["Slab, 6 in. thick|75 lb.", "Fill|25", "Total|100 lbs."]
    ]


def test_sentences_above_a_total_are_no_list(tables):
    assert tables("The slab weighs about 75 lb.\nThe span is 30 ft.\nTotal load 100 lb.") == []


def test_a_ledger_goes_on_past_a_heading_into_another_column(tables):
    text = """\
        Engineering                         $160.00

        Contract work as follows:

        Digging, 200 cu. yds. at
          $0.37 1/2              $75.00
        Pipe                      25.00
                                            -------

                                             100.00
                                            -------
        Total                               $260.00

        The cost of the second wall was:

        Digging                              $80.00
        Pipe                                  20.00
        """
    first, second = tables(text)
    assert first[0] == "Engineering|$160.00"
    assert first[2] == "Digging, 200 cu. yds. at $0.37 1/2|$75.00"
    assert first[-2:] == ["|100.00", "Total|$260.00"]
    assert second == ["Digging|$80.00", "Pipe|20.00"]


def test_without_alignment_dots_hold_a_cells_place_and_a_short_row_is_a_guess(read, tables):
    rows = "Road 10.2 183 5.5\nBridge 2.4 {}94.3\nWall 26.6 495 60.1\nPier 3.1 12 7.5\n"
    assert tables(rows.format("... "))[0][1] == "Bridge|2.4||94.3"
    assert read(rows.format("... ")).grids[0].rows[0][1].confidence is None
    assert read(rows.format("")).grids[0].rows[0][1].confidence == 0.5


def test_a_total_may_have_only_a_ditto_mark_beside_it(tables):
    text = 'Pump    1,200  gals.\nWeir    1,350    "\n        -----\n        2,550    "\n'
    assert tables(text) == [["Pump|1,200|gals.", 'Weir|1,350|"', '|2,550|"']]


def test_a_wide_table_may_have_workings_in_its_cells_and_dashes_before_a_sign(tables):
    text = """\
        Point   Arch, w = 150      Fill    Thrust
        1       4.3 x 150 = 645    -----    + 820
        2       4.4 x 150 = 660      235    + 895
        """
    assert tables(text) == [
        [
            "Point|Arch, w = 150|Fill|Thrust",
            "1|4.3 x 150 = 645|-----|+ 820",
            "2|4.4 x 150 = 660|235|+ 895",
        ]
    ]
