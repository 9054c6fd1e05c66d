import csv
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from pypdf import PdfReader

from repro.model.review import Decision, Review
from repro.model.study import StepTrace, StudyRun, Verdict
from repro.report.html.typeset import Span, typeset
from tests.report.sample import FOOTBRIDGE, audit_of, write_everything

SCRIPT = "</script><script>alert(1)</script><img src=x onerror=alert(2)>"
TYPST = '#panic("ran") #read("errata.typ") $x$ *bold*'
LATEX = r"$\href{javascript:alert(3)}{here}$ $\text{<b onclick=alert(4)>}$ $\input{secrets}$"
OTHERS = "{{ 7 * 191 }} [link](javascript:alert(5)) <!--"
MARKUP = f"{SCRIPT} {TYPST} {LATEX} {OTHERS}"


class Elements(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    """Markup in the prose, a caption, a header, a row's label, a study and a review."""
    folder = tmp_path_factory.mktemp("markup")
    text = FOOTBRIDGE.replace("deck panels", TYPST).replace("| c |", r"| $\oops{ <i x$ |")
    text = text.replace("| Area |", "| Area <svg onload=alert(6)> |") + f"\n{MARKUP}\n"
    found = next(check for check in audit_of(text, folder).checks if check.slip)
    review = Review(MARKUP, (Decision(found.id, None, f"=1+1 {MARKUP}"), Decision(MARKUP)))
    audit = audit_of(text, folder, "a #b $c$ &amp;.md", review)
    audit.study = StudyRun("x", MARKUP, MARKUP)
    audit.study.verdicts = [Verdict(MARKUP, 3, 1, True, False, unit=SCRIPT, note=MARKUP)]
    audit.study.steps = [StepTrace(MARKUP, MARKUP, MARKUP, formula=MARKUP, basis="lost")]
    return write_everything(audit, folder)


def test_in_the_report(outputs):
    html = (outputs / "report.html").read_text("utf-8")
    elements = Elements(html)
    assert elements.tags.count("script") == 2
    assert "svg" not in elements.tags
    assert not {name for name in elements.attributes if name.startswith("on")}
    assert 'href="javascript' not in html
    for markup in [SCRIPT, OTHERS, r"\href{javascript:alert(3)}{here}", r"\input{secrets}"]:
        assert markup in elements.text


def test_in_a_browser(outputs, visit):
    page = visit(outputs / "report.html")
    page.get_by_role("link", name="Review", exact=True).click()
    assert SCRIPT in page.locator("#review-entries").inner_text()
    page.get_by_role("link", name="Document", exact=True).click()
    page.locator("#L15 .discrepancy").click()
    assert page.locator("img:not([src^='data:']), svg").count() == 0


def test_in_the_errata(outputs):
    text = "".join(page.extract_text() for page in PdfReader(outputs / "errata.pdf").pages)
    for markup in [SCRIPT, TYPST, LATEX, OTHERS]:
        assert "".join(markup.split()) in "".join(text.split())


def test_in_markdown(outputs):
    html = MarkdownIt().enable("table").render((outputs / "findings.md").read_text("utf-8"))
    elements = Elements(html)
    assert set(elements.tags) <= {"h1", "h2", "p", "strong", "ul", "ol", "li"}
    assert MARKUP in elements.text


def test_in_the_csv(outputs):
    with (outputs / "findings.csv").open(encoding="utf-8-sig", newline="") as file:
        assert next(csv.DictReader(file))["note"] == f"'=1+1 {MARKUP}"


def test_in_the_figures(outputs):
    figures = list((outputs / "figures").glob("*.svg"))
    assert len(figures) == 3
    for figure in figures:
        elements = list(ElementTree.parse(figure).iter())
        assert not [name for element in elements for name in element.attrib if name[:2] == "on"]


PIECES = ["$", "$$", r"\(", r"\)", "{", "}", "<", ">", "&", '"', "_", "^", "**", " ", "1,200", "x"]
PIECES += [r"\frac", r"\text{", r"\left", r"\hspace{", r"\color{", "<u>", "</u>", "<a href=x>"]
PIECES += [r"\begin{aligned}", r"\end{aligned}", r"\\", "&#x0003C;", "\U000f0000", r"\sqrt["]


@given(st.lists(st.sampled_from(PIECES)), st.lists(st.sampled_from(PIECES)))
def test_any_text_is_typeset_with_harmless_elements_and_keeps_its_mark(before, after):
    start = len(head := "$" + "".join(before))
    html = typeset(f"{head}37.5{''.join(after)}$", [Span(start, start + 4, 9, "ok")])
    elements = Elements(html)
    assert all(re.fullmatch("m[a-z]+|span|[ubi]|su[bp]", tag) for tag in elements.tags)
    assert not elements.attributes & {"href", "style", "src"}
    assert html.count('data-n="9">37.5<') == 1
