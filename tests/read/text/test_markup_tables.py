import pytest

from repro.model.document import TextBlock

LATEX = r"""
    \begin{table}
    \begin{tabular}{|l|r|p{2cm}|}
    \hline
     & \multicolumn{2}{c|}{\textbf{Load}} \\ \cline{2-3}
    Point & $P_n$ & \begin{tabular}{c}Cost \\ each\end{tabular} \\ \hline
    % a remark & more
    1 & 9{,}650 & \$1.20 \\
    2 & $\frac{1}{2}$ & 5% \\ \hline
    \end{tabular}
    \caption{Loads on the ring}
    \end{table}
    """


def prose(document):
    blocks = (block for block in document.blocks if isinstance(block, TextBlock))
    return [[(line.number, line.text.strip()) for line in block.lines] for block in blocks]


def test_latex_gives_cells_spans_rules_and_caption(read, tables):
    assert tables(LATEX, "a.tex") == [
        ["|Load|", "Point|$P_n$|Cost each", "1|9,650|$1.20", r"2|$\frac{1}{2}$|5%"]
    ]
    [grid] = read(LATEX, "a.tex").grids
    assert (grid.caption, grid.rows[0][1].span, grid.ruled) == ("Loads on the ring", 2, {1, 2})
    assert grid.rows[2][1].location.place == (8, 4)


def test_a_latex_table_that_never_ends_stays_text(read):
    assert not read("\\begin{tabular}{cc}\n1 & 2 \\\\\nand so on\n", "a.md").grids


def test_html_inside_markdown_leaves_the_text_beside_it_in_its_columns(read, tables):
    text = "So <table><tr><td rowspan=2>1<td>2 &amp; 3<tr><td>10<sup>6</sup></table> 2 x 3 = 6\n"
    assert tables(text, "a.md") == [["1|2 & 3", "|10<sup>6</sup>"]]
    [line] = read(text, "a.md").blocks[0].lines
    assert line.text.split() == ["So", "2", "x", "3", "=", "6"]
    assert line.text.index("2 x 3") == text.index("2 x 3")


PAGE = """\
    <html><head><title>Report</title><style>td {color: red}</style></head>
    <body><h2>TABLE I. Costs</h2>
    <table>
    <tr><th colspan="2">Item</th>
    <th>Cost</th></tr>
    <tr><td>&nbsp;</td><td>Pipe, 4<span class="n">1</span>&frasl;<span>2</span> in.</td>
    <td class="bb">$&nbsp;12.50</td></tr>
    <tr><td colspan="2">Total</td>
    <td>
      12.50</td></tr>
    </table>
    <p>The area is 3 &times; 4<sup>2</sup>
    <span class="pagenum">[17]</span>= 48.</p><script>if (1 < 2) x = 3</script>
    <pre>
    Sand      1.20
    Stone     2.40
    </pre></body></html>
    """


def test_an_html_file_gives_its_tables_and_those_in_pre(tables):
    assert tables(PAGE, "a.htm") == [
        ["Item|Cost", "Pipe, 4 1/2 in.|$ 12.50", "Total|12.50"],
        ["Sand|1.20", "Stone|2.40"],
    ]


def test_an_html_file_keeps_the_line_numbers_of_its_source(read):
    document = read(PAGE, "a.htm")
    grid = document.grids[0]
    assert len(document.lines) == 17
    assert [row[1].location.line for row in grid.rows] == [5, 7, 10]
    assert (grid.caption, grid.header_rows, grid.ruled) == ("TABLE I. Costs", 1, {2})
    assert prose(document)[1] == [(12, "The area is 3 × 4<sup>2</sup>"), (13, "= 48.")]


def test_html_on_one_line_keeps_paragraphs_and_cells_apart(read):
    html = "<html><p>a = 12</p><p>3 + 4 = 7</p><table><tr><td>x<td>1<tr><td>y<td>2</table>"
    document = read(html, "page.txt")
    assert prose(document) == [[(1, "a = 12 ; 3 + 4 = 7")]]
    for cell in (cell for row in document.grids[0].rows for cell in row):
        assert document.lines[0].text[cell.location.column] == cell.text


def test_rows_stacked_with_line_breaks_are_taken_apart(tables):
    html = "<table><tr><td>Sand<br>Stone</td><td>1.20<br>2.40</td></tr></table>"
    assert tables(html, "a.html") == [["Sand|1.20", "Stone|2.40"]]


def test_a_table_that_only_lays_out_a_page_is_text(read):
    inner = "<table><tr><td>a<td>1<tr><td>b<td>2<tr><td>c<td>3</table>"
    document = read(f"<table><tr><td>2 + 2 = 4</td>\n<td>{inner}</td></tr></table>", "a.html")
    assert [len(grid.rows) for grid in document.grids] == [3]
    assert prose(document) == [[(1, "2 + 2 = 4")]]


def html_table(*rows):
    return "<table>\n" + "".join(f"<tr>{row}</tr>\n" for row in rows) + "</table>\n"


def cells(*texts):
    return "".join(f"<td>{text}</td>" for text in texts)


def test_decimals_in_a_column_of_their_own_rejoin_their_whole_numbers(tables):
    page = html_table(
        "<th>Bar</th><th colspan=2>Length</th><th>Count</th><th>Share</th>",
        cells("A", "12", ".5", "4", ".25"),
        cells("B", "7", "", "2", ".50"),
        cells("C", "", ".75", "9", ".25"),
    )
    assert tables(page, "page.html") == [
        ["Bar|Length|Count|Share", "A|12.5|4|.25", "B|7|2|.50", "C|.75|9|.25"]
    ]


def test_a_count_beside_a_rate_stays_apart_without_a_header(tables):
    page = html_table(cells("Nails", "12", ".05"), cells("Bolts", "7", ".10"))
    assert tables(page, "page.html") == [["Nails|12|.05", "Bolts|7|.10"]]


def test_what_a_style_hides_is_not_read(tables):
    page = html_table(
        cells("Sand", '0.3<span class="invisible">0</span>'),
        cells("Stone", '<span style="visibility: hidden">0,<span>0</span></span>1.15'),
    )
    assert tables(page, "page.html") == [["Sand|0.3", "Stone|1.15"]]


def test_a_subtotal_set_right_across_the_labels_stands_under_its_items(tables):
    page = html_table(
        cells("Sand", "12"), cells("Lime", "4"), '<td colspan=2 align="right">16</td>'
    )
    assert tables(page, "page.html") == [["Sand|12", "Lime|4", "|16"]]


@pytest.mark.parametrize("last", ["<u>4</u>", "4<br>——", "4<hr>", '<span class="u">4</span>'])
def test_a_rule_may_be_drawn_inside_the_cell_above_it(read, last):
    page = html_table(cells("Sand", "12"), cells("Lime", last), cells("", "16"))
    (grid,) = read(page, "page.html").grids
    assert (grid.rows[1][1].text, grid.ruled) == ("4", {2})


@pytest.mark.parametrize(
    "markup",
    [
        html_table("<td rowspan=2>M =</td><td>120 × 3</td><td rowspan=2>= 45</td>", cells("8")),
        html_table(cells("", "120 × 3", ""), cells("M =", "———", "= 45"), cells("", "8", "")),
        html_table(cells("M =", html_table('<td class="bb">120 × 3</td>', cells("8")), "= 45")),
        '<p>M = <span class="frac"><span>120 × 3</span><span>8</span></span> = 45</p>',
    ],
)
def test_a_stacked_fraction_becomes_one_line(read, markup):
    document = read(f"<html><p>Before</p>\n{markup}<p>After</p>", "page.html")
    text = " ".join(" ".join(line.text for line in document.lines).replace(";", " ").split())
    assert (text, document.grids) == ("Before M = ((120 × 3)/(8)) = 45 After", [])


def test_a_short_table_with_an_equation_for_a_label_is_no_fraction(tables):
    page = html_table('<td></td><td class="bb">H</td>', cells("x = 5", "120"))
    assert tables(page, "page.html") == [["|H", "x = 5|120"]]


def test_lines_of_a_paragraph_may_be_a_table(tables):
    lines = ["Sand&nbsp; &nbsp; 0.30", "Stone&nbsp; &nbsp;1.10", "Total&nbsp; &nbsp;1.40"]
    page = "<p>" + "<br>\n".join(lines) + "</p>"
    assert tables(page, "page.html") == [["Sand|0.30", "Stone|1.10", "Total|1.40"]]


def test_an_array_is_a_table_if_it_is_ruled_and_holds_no_equation(tables):
    rows = r"\text{Slab} & 75 \\ \text{Fill} & 25 \\ \hline & 100"
    assert tables(rf"$$\begin{{array}}{{lr}} {rows} \end{{array}}$$") == [
        ["Slab|75", "Fill|25", "|100"]
    ]
    assert tables(r"$$\begin{array}{ll} a & = 2 \\ \hline b & = 3 \end{array}$$") == []
