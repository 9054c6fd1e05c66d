from dataclasses import replace
from itertools import combinations

import pytest
from matplotlib.colors import to_rgb
from PIL import Image, ImageColor

from repro.model.errors import StudyError
from repro.model.study import FigureSpec, StudyRun
from repro.report.figures import draw_figures, figure_specs, style
from repro.report.figures.render import drawn
from tests.report.layout import faults_of


def test_any_document_gets_three_figures_of_its_own_values(footbridge):
    column, path, checked = figure_specs(footbridge)
    faulty = [(bar.printed, bar.corrected) for bar in column.data["bars"] if bar.is_faulty]
    assert faulty == [(49.5, pytest.approx(94.5))]
    assert "Table 1" in column.caption
    assert [stage.where for stage in path.data["stages"]] == ["Line 3", "Line 5", "Line 7"]
    assert path.data["stages"][-1].percent == pytest.approx(100 * 270 / 852.25, rel=1e-3)
    assert checked.data["findings"] == {"discrepancy": [3, 15], "doubtful": [20]}
    assert [fault for spec in (column, path, checked) for fault in faults_of(spec)] == []


def test_no_two_series_differ_by_colour_alone():
    def lightness(colour):
        return sum(w * c for w, c in zip((0.299, 0.587, 0.114), to_rgb(colour), strict=True))

    for one, other in combinations(style.SERIES.values(), 2):
        assert one.dashes != other.dashes
        assert one.marker != other.marker
        assert one.hatch != other.hatch
        assert lightness(one.colour) != pytest.approx(lightness(other.colour), abs=0.05)


@pytest.mark.parametrize(
    ("kind", "message"),
    [("map-of-check", "did you mean 'map-of-checks'"), ("map-of-checks", "do not suit")],
)
def test_a_mistake_in_a_studys_figure_is_named(kind, message):
    with pytest.raises(StudyError, match=message), drawn(FigureSpec("f", kind, "", "", {"x": 1})):
        pass


def test_a_figure_that_cannot_be_drawn_costs_only_itself(footbridge, tmp_path):
    figures = [FigureSpec("broken", "map-of-checks", "", "", {"x": 1})]
    audit = replace(footbridge, document=replace(footbridge.document, warnings=[]))
    audit.study = StudyRun("", "", figures=figures)
    assert len(draw_figures(audit, tmp_path)) == 3
    assert ["figure broken" in warning for warning in audit.document.warnings] == [True]


def test_a_png_keeps_the_exact_colours_of_its_paper_and_its_fills(written):
    image = Image.open(written / "figures" / "faulty-column.png").convert("RGB")
    commonest = [colour for _, colour in sorted(image.getcolors(), reverse=True)[:3]]
    expected = ["#ffffff", style.CORRECTED.fill, style.WASH]
    assert set(commonest) == set(map(ImageColor.getrgb, expected))
