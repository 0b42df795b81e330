"""What was stored in format 1 still opens whole. The files in ``stored`` are never rewritten."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from heliosize.studies import load_case, load_result, size
from heliosize.studies.cli.app import run

STORED = Path(__file__).parent / "stored"
CASES = json.loads((STORED / "cases.json").read_text(encoding="utf-8"))


def is_within(stored, loaded):
    if isinstance(stored, dict):
        return all(key in loaded and is_within(part, loaded[key]) for key, part in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(loaded) and all(map(is_within, stored, loaded))
    return stored == loaded


@pytest.mark.parametrize("name", CASES)
def test_a_case_keeps_every_value(name):
    assert is_within(CASES[name], load_case(CASES[name]).as_table())


def test_a_result_opens_with_its_tables_and_runs_again():
    result = load_result(STORED / "result")
    stored = json.loads((STORED / "result" / "result.json").read_text(encoding="utf-8"))
    assert {f"{name}.csv" for name in result.tables} == set(stored.pop("tables"))
    assert is_within(stored, result.as_dict())
    assert "layouts" in result.figures
    for source in ("case.toml", "result/result.json"):
        assert size(STORED / source).design.collectors == result.design.collectors


def test_a_sweep_folder_goes_on_with_every_column(tmp_path):
    folder = shutil.copytree(STORED / "sweep", tmp_path / "sweep")
    assert run(["sweep", str(folder / "result.json"), "--jobs", "1", "--out", str(folder)]) == 0
    before, after = (pd.read_csv(each / "sweep.csv") for each in (STORED / "sweep", folder))
    assert set(before.columns) <= set(after.columns)
    kept = ["process.duty", "status", "design.collectors"]
    pd.testing.assert_frame_equal(before[kept], after[kept])
