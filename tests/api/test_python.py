import json

import pandas as pd
import pytest

import repro

FRAMES = ("checks", "findings", "effects", "links", "results", "verdicts", "steps")


def test_an_audit_gives_dataframes_and_writes_nothing(beam, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = repro.audit(beam)
    assert result.findings[["line", "printed", "slip_corrected", "cause"]].values.tolist() == [
        [7, 35049, 53048.75, "calculation"],
        [19, 858, 885, "copy"],
    ]
    assert 8 in result.effects.line.tolist()
    assert result.tables["table-1"].iloc[4, :4].tolist() == ["Brace", 7.5, 118, 858]
    assert [path.name for path in tmp_path.iterdir()] == ["beam"]


def test_a_stored_audit_equals_the_one_in_memory_and_the_commands(beam, command):
    fresh, stored = repro.audit(beam), repro.audit(beam, "out", only="datasets")
    assert fresh.data == stored.data == repro.load("out/beam/audit.json").data
    assert fresh.data == json.loads(command("audit", beam, "--only", "json", "--json").out)
    for name in FRAMES:
        pd.testing.assert_frame_equal(getattr(fresh, name), getattr(stored, name))
    pd.testing.assert_frame_equal(fresh.tables["table-1"], stored.tables["table-1"])


def test_frames_keep_their_columns_when_there_is_nothing_in_them(beam, tmp_path):
    (tmp_path / "prose.md").write_text("Nothing is calculated here.\n")
    empty, full = repro.audit(tmp_path / "prose.md"), repro.audit(beam)
    for name in FRAMES:
        frame = getattr(empty, name)
        assert frame.empty
        assert list(frame.columns) == list(getattr(full, name).columns)[: len(frame.columns)]


def test_recompute_and_explain(beam):
    results = repro.recompute(beam, {"span": 20}).results.set_index("name")
    assert results.corrected["Midspan moment"] == pytest.approx(1240 * 20**2 / 8)
    assert "line 8" in str(repro.explain(beam, 7))


def test_errors_are_raised_by_kind(beam, tmp_path):
    with pytest.raises(repro.InputError, match="no such file"):
        repro.audit(tmp_path / "missing.md")
    with pytest.raises(repro.StudyError):
        repro.recompute(beam, {"span": "20 psi"})
    with pytest.raises(repro.InputError, match="dataset is not in"):
        _ = repro.audit(beam, tmp_path / "out", only="json").tables


@pytest.mark.parametrize(
    ("content", "cause"),
    [('{"format_version": 2}', "newer"), ("[]", "not an audit"), ("{", "not JSON")],
)
def test_what_is_no_audit_of_this_version_is_refused(tmp_path, content, cause):
    (tmp_path / "audit.json").write_text(content)
    with pytest.raises(repro.InputError, match=cause):
        repro.load(tmp_path)


def test_every_public_name_is_there_and_documented():
    assert all(getattr(repro, name).__doc__ for name in repro.__all__)
    assert set(repro.__all__) <= set(dir(repro))
