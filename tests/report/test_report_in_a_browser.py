import io

import pytest
from pypdf import PdfReader

from repro.model.check import Status
from repro.model.review import Decision, Review, Ruling
from repro.report.html import write_report
from repro.report.wording import DISCLAIMER
from repro.review import load_review
from tests.report.sample import FOOTBRIDGE, audit_of

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture
def page(visit, written):
    return visit(written / "report.html")


def go_to(page, part):
    page.get_by_role("navigation").get_by_role("link", name=part).click()


def saved_review(page, path):
    go_to(page, "Review")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save review.toml").click()
    download.value.save_as(path)
    return load_review(path)


def test_the_first_screen_has_the_verdict_the_slips_and_the_coverage(page):
    for words in ["conclusions stand", "852.25", "Not checked.", DISCLAIMER]:
        expect(page.locator("#summary").get_by_text(words).first).to_be_in_viewport()


def test_findings_are_filtered_and_searched(page):
    shown, filters = page.locator(".finding:visible"), page.locator("#finding-filters")
    expect(shown).to_have_count(3)
    filters.get_by_label("Status").select_option("doubtful")
    expect(shown).to_have_count(1)
    expect(shown).to_contain_text("1728")
    filters.get_by_label("Status").select_option("")
    filters.get_by_label("Cause").select_option("calculation")
    expect(shown.locator("h3")).to_have_text(["For 852.25 read 582.25"])
    filters.get_by_label("Cause").select_option("")
    filters.get_by_label("Search").fill("49.50")
    expect(shown.locator("h3")).to_have_text(["For 49.50 read 94.50"])
    expect(page.locator("#finding-count")).to_contain_text("1 of 3")


def test_the_document_is_filtered_and_a_link_clears_the_filter(page):
    go_to(page, "Document")
    page.locator("#document-filters").get_by_label("Search").fill("58832")
    expect(page.locator("#document .line:visible")).to_have_count(2)
    page.get_by_label("Go to line").fill("15")
    page.keyboard.press("Enter")
    expect(page.locator("#L15")).to_be_in_viewport()


def test_a_number_is_followed_to_its_use_and_back_by_keyboard(page):
    page.locator("#F1").get_by_role("link", name="line 3").press("Enter")
    expect(page.locator("#L3")).to_be_focused()
    for key in ["Tab", "ArrowRight", "ArrowRight", "Enter"]:
        page.keyboard.press(key)
    panel = page.get_by_role("dialog")
    expect(panel).to_contain_text("Computed from 137 (line 3), 4.25 (line 3)")
    panel.locator("p", has_text="Repeated as").get_by_role("link").press("Enter")
    expect(page.locator("#L5 .chosen")).to_have_text("852.25")
    expect(panel).to_contain_text("Goes into 58,832")
    panel.locator("p", has_text="Repeats").get_by_role("link").press("Enter")
    expect(page.locator("#L3 .chosen")).to_have_text("852.25")
    page.keyboard.press("Escape")
    expect(panel).to_be_hidden()
    expect(page.locator("#L3 .discrepancy")).to_be_focused()


def test_a_review_is_saved_applied_and_saved_again_whole(page, visit, tmp_path):
    note = 'Seen on the "carbon"\\copy,\nwith ½ a smudge. \x7f'
    page.locator("#F1").get_by_role("button", name="Confirm").click()
    page.locator("#F1").get_by_label("Note").fill(note + ".")
    page.locator("#F3").get_by_role("button", name="Dismiss").click()
    page.locator("#F2 .excerpt .discrepancy").click()
    page.get_by_label("Misread?").fill("94.50")
    page.keyboard.press("Enter")
    page.reload()
    review = saved_review(page, tmp_path / "review.toml")
    assert [(d.ruling, d.note) for d in review.decisions] == [
        (Ruling.CONFIRMED, note + "."),
        (Ruling.DISMISSED, ""),
    ]

    stale = Decision("gone", Ruling.DISMISSED, "From an older copy.")
    review = Review("", (*review.decisions, stale), review.corrections)
    audit = audit_of(FOOTBRIDGE, tmp_path, review=review)
    assert [c.location.line for c in audit.checks if c.status is not Status.OK] == [3]
    write_report(audit, tmp_path / "report.html")
    again = visit(tmp_path / "report.html")
    expect(again.locator("#summary")).to_contain_text("1 entry of the review could not be applied")
    expect(again.locator("#F1")).to_contain_text("Confirmed in review")
    assert saved_review(again, tmp_path / "again.toml") == review
    expect(again.locator("#review")).to_contain_text("first read as 49.50")


def test_nothing_is_wider_than_a_phone(visit, written):
    page = visit(written / "report.html", viewport={"width": 340, "height": 640})
    page.evaluate("document.querySelectorAll('details').forEach((each) => { each.open = true; })")
    for link in page.get_by_role("navigation").get_by_role("link").all():
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        assert page.evaluate("document.documentElement.scrollWidth") == 340


def test_a_phone_shows_the_faulty_cell_of_a_wide_row(visit, tmp_path):
    wide = FOOTBRIDGE.replace("| Panel |", "| Panel_of_the_deck_as_the_drawing_names_it |")
    write_report(audit_of(wide, tmp_path), tmp_path / "report.html")
    page = visit(tmp_path / "report.html", viewport={"width": 340, "height": 640})
    page.evaluate("location.hash = 'F2'")
    expect(page.locator("#F2 .excerpt .discrepancy")).to_be_in_viewport(ratio=0.99)
    assert page.locator("#F2 .excerpt .scroll").evaluate("strip => strip.scrollLeft") > 0


def test_print_opens_what_was_folded_and_drops_the_controls(page):
    pages = PdfReader(io.BytesIO(page.pdf())).pages
    text = " ".join(" ".join(each.extract_text() for each in pages).split())
    for words in ["582.25", "w * l^2 / 8", "1 of 2 expectations met", "What was checked"]:
        assert words in text
    assert "Dismiss" not in text


def test_without_scripts_every_part_is_shown(visit, written):
    page = visit(written / "report.html", java_script_enabled=False)
    for part in ["findings", "design", "tables", "document", "method"]:
        expect(page.locator(f"#{part}")).to_be_visible()
