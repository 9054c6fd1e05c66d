import shutil

import pytest

from repro.model.study import Result, StepTrace, StudyRun, Verdict
from repro.model.validation import Outcome, Validation
from tests.report.sample import FOOTBRIDGE, audit_of, write_everything

QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def footbridge(tmp_path_factory):
    audit = audit_of(FOOTBRIDGE, tmp_path_factory.mktemp("source"))
    audit.study = StudyRun(
        "footbridge",
        "A footbridge",
        "A sample calculation, 1930.",
        [Result("Midspan moment", "ft*lb", 5, 58832, 40193.4, 40011)],
        [Verdict("Tension steel", 7, 2.0, False, True, True, "in^2", (2.376, 1.623, 1.616))],
        [
            StepTrace("M", "Moment", "Beam", 5, "ft*lb", "w * l^2 / 8", "852.25 × 23.5^2 / 8"),
            StepTrace("j", "Lever arm", "Beam", 7, basis="chart"),
            StepTrace("sag", "Sag", "Beam", addition=True),
            StepTrace("rail", "Railing", "Deck", basis="lost", note="Its drawing is lost."),
        ],
    )
    return audit


@pytest.fixture(scope="session")
def written(footbridge, tmp_path_factory):
    """The folder of all the footbridge's outputs."""
    outcomes = (
        Outcome("Area is a number", "type", True, True),
        Outcome("Area is Length × Width", "rule", False, False, (3,), "row 3 has 49.50"),
    )
    validation = Validation(footbridge.tables[0].name, outcomes)
    return write_everything(footbridge, tmp_path_factory.mktemp("written"), [validation])


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("Chromium is not on the PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser):
    """Opens a report. Any error, dialog or request that the page then makes fails the test."""
    contexts, troubles = [], []

    def open_report(path, **settings):
        contexts.append(browser.new_context(**settings))
        page = contexts[-1].new_page()
        page.set_default_timeout(10_000)

        def on_request(request):
            if not request.url.startswith((path.as_uri(), "data:", "blob:")):
                troubles.append(request.url)

        page.on("request", on_request)
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(str(error)))
        page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
        page.goto(path.as_uri())
        return page

    yield open_report
    for context in contexts:
        context.close()
    assert troubles == []
