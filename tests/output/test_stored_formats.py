"""Files as format version 1 was first written. They are never regenerated."""

import json
import shutil
from pathlib import Path

import pytest

import repro

STORED = Path(__file__).parents[1] / "stored/version-1"


@pytest.fixture
def stored(tmp_path):
    return Path(shutil.copytree(STORED, tmp_path / "stored"))


def keys_of(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    if isinstance(value, dict):
        return {key for name, item in value.items() for key in keys_of(item, f"{path}.{name}")}
    return {path}


def test_the_audit_opens_with_its_tables(stored):
    audit = repro.load(stored / "out/beam")
    assert sorted(audit.findings["printed"]) == [858, 35049]
    assert audit.tables["table-1"]["weight_lb"].iloc[0] == 5772


def test_an_audit_of_today_has_every_field_that_it_had(stored):
    before = json.loads((stored / "out/beam/audit.json").read_bytes())
    assert keys_of(before) <= keys_of(repro.audit(stored / "beam").data)


def test_the_data_package_validates_before_and_after_a_correction(stored):
    [before] = repro.validate(stored / "out/beam")
    table = stored / "out/beam/datasets/table-1.csv"
    table.write_text(table.read_text().replace(",858,", ",885,"))
    [after] = repro.validate(stored / "out/beam")
    assert (before.passed, after.passed) == (False, True)


def test_the_review_still_finds_its_check_and_its_number(stored):
    record = repro.audit(stored / "beam", review=stored / "review.toml").data
    [finding] = [check for check in record["checks"] if check["status"] == "discrepancy"]
    assert (finding["line"], finding["review"]["ruling"]) == (7, "confirmed")
    assert record["warnings"] == []


def test_the_folder_is_known_as_ours_and_renewed_without_force(stored):
    renewed = repro.audit(stored / "beam", stored / "out", only="datasets", allowance="1%")
    assert (renewed.folder, renewed.data["settings"]["allowance"]) == (stored / "out/beam", 0.01)
