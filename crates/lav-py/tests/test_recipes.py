"""The Python of the manual's recipes, run as it is printed."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import lav

ROOT = Path(__file__).parents[3]


def test_the_calibrated_readings_have_length_one(tmp_path, monkeypatch):
    (tmp_path / "datasets").mkdir()
    shutil.copy(ROOT / "datasets/compass.csv", tmp_path / "datasets")
    monkeypatch.chdir(tmp_path)
    found = lav.learn("datasets/compass.csv", time_limit=1e6)
    Path("compass.json").write_text(json.dumps(found.data))
    page = (ROOT / "docs/recipes.md").read_text(encoding="utf-8")
    names = {}
    exec(page.split("```python\n")[1].split("```")[0], names)
    lengths = np.linalg.norm(names["directions"], axis=1)
    # The field is 48 and the noise 0.3.
    assert lengths.mean() == pytest.approx(1, abs=1e-3)
    assert lengths.std() == pytest.approx(0.3 / 48, rel=0.15)
