import json
from itertools import combinations
from pathlib import Path

import pytest
from matplotlib.colors import to_rgb

from repro.model.errors import StudyError
from repro.model.study import FigureSpec
from repro.pipeline import Options, find_source, run_audit
from repro.report.figures import figure_specs, style
from repro.report.figures.index import write_index
from repro.report.figures.render import drawn
from tests.report.layout import faults_of

ROOT = Path(__file__).parents[2]
STUDIES = sorted(path.parent.name for path in ROOT.glob("sources/*/study.toml"))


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


def leaves(value, path=""):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, f"{path}/{key}")
    else:
        yield path, value


@pytest.mark.parametrize("study", STUDIES)
def test_the_committed_figures_are_not_stale(study, tmp_path):
    """Compares what is plotted and captioned, since the bytes change with matplotlib."""
    specs = figure_specs(run_audit(find_source(str(ROOT / "sources" / study)), Options()))
    write_index(specs, tmp_path / "figures.json")
    folder = ROOT / "figures" / study
    fresh, committed = (
        dict(leaves(json.loads((each / "figures.json").read_text("utf-8"))))
        for each in (tmp_path, folder)
    )
    # Six digits are saved, and a solver's zero differs from one machine to the next.
    assert committed == pytest.approx(fresh, rel=1e-4, abs=1e-3), "run `make regenerate`"
    names = {f"{spec.name}{suffix}" for spec in specs for suffix in (".svg", ".png")}
    assert {path.name for path in folder.iterdir()} == {*names, "figures.json"}
