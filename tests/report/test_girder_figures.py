"""What the girder and wall drawings put on the page."""

import pytest
from pytest import approx

from repro.model.errors import StudyError
from repro.model.study import FigureSpec
from repro.report.figures.render import drawn
from tests.report.layout import faults_of

BEAM = {"title": "T", "width": 20, "height": 41, "diameter": 1.41, "furnished": 15.6}


def spec(kind, **data):
    return FigureSpec("test", kind, "", "", data)


def test_every_bar_is_drawn_inside_the_stem_and_a_shortfall_is_named():
    section = BEAM | {"bottom": 14, "top": 3, "required": {"printed": 15, "corrected": 17.3}}
    with drawn(spec("beam-sections", sections=[section])) as figure:
        (axes,) = figure.axes
        centres = [patch.center for patch in axes.patches[1:]]
        assert len(set(centres)) == 17
        assert all(abs(x) < 10 and -41 < y < 0 for x, y in centres)
        assert " ".join(text.get_text() for text in axes.texts[1:]) == (
            "Furnished 15.60 in² Needed, printed 15.00 in² Needed, corrected 17.30 in² short"
        )


def test_a_section_with_absurdly_many_bars_is_refused():
    sections = [BEAM | {"bottom": 1e9, "required": 1}]
    with (
        pytest.raises(StudyError, match="200 bars"),
        drawn(spec("beam-sections", sections=sections)),
    ):
        pass


def test_a_force_is_tabulated_by_its_size_and_the_resultant_leans_against_the_push():
    wall = spec(
        "wall-forces",
        outline={"x": [0, 6, 6, 0], "y": [0, 0, 10, 10]},
        forces=[{"label": "Thrust", "x": 6, "y": 4, "down": 4, "push": 3}],
        resultant={"x": 2.5, "down": 4, "push": 3},
        pressures=[{"title": "Full", "edges": [900, 300]}],
    )
    assert faults_of(wall) == []
    with drawn(wall) as figure:
        table = [text.get_text() for text in figure.axes[-1].texts]
        assert table[1:3] == ["1  Thrust (kip)", "5"] and table[-1] == "900"
        line = next(each for each in figure.axes[0].lines if each.get_label() == "Corrected")
        assert line.get_xydata().ravel() == approx([2.5, 0, 3.7, 1.6])


@pytest.mark.parametrize("height", [2, 10])
def test_the_cases_of_a_squat_or_a_tall_wall_share_one_scale_of_pressure(height):
    wall = spec(
        "wall-forces",
        outline={"x": [0, 6, 6, 0], "y": [0, 0, height, height]},
        forces=[{"label": "Weight", "x": 3, "y": 1, "down": 4}],
        resultant={"x": 3, "down": 4},
        pressures=[{"title": "Empty", "edges": [200, 200]}, {"title": "Full", "edges": [900, 300]}],
    )
    assert faults_of(wall) == []
    with drawn(wall) as figure:
        (deepest, top), other = (axes.get_ylim() for axes in figure.axes[1:3])
        assert (deepest, top) == other and deepest > 900 and top <= 0


def test_a_polygon_of_forces_closes_on_its_resultant():
    polygon = spec(
        "force-polygon",
        labels=["Arch", "Weight"],
        down=[10, 30],
        across=[30, 0],
        resultant=50,
        width=7,
        pressure={"title": "Base", "edges": [5000, 4000]},
    )
    assert faults_of(polygon) == []
    with drawn(polygon) as figure:
        assert figure.axes[0].lines[0].get_xydata()[-1] == approx([30, 40])
