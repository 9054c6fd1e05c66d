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
