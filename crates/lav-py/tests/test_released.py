"""Results that release 0.1.0 pickled, which every later one must open whole."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import lav

STORED = Path(__file__).parents[2] / "lav-cli/tests/released/results.pickle"


@pytest.fixture(scope="module")
def stored():
    return pickle.loads(STORED.read_bytes())


def test_every_stored_key_is_an_attribute_and_every_result_shows(stored):
    assert len(stored) == 6
    for result in stored.values():
        assert isinstance(result, lav.Result)
        for key in result.data:
            getattr(result, key)
        assert repr(result) and "<pre>" in result._repr_html_()
        assert pickle.loads(pickle.dumps(result)) == result


def test_the_stored_answers_are_those_of_the_trott_curve(stored):
    by_type = {type(result): result for result in stored.values()}
    learned = by_type[lav.Learned]
    assert (learned.dimension.value, learned.degree.value) == (1, 4)
    assert learned.homology.value == [4, 4]
    assert len(learned.system.to_sympy()) == len(by_type[lav.Equations].to_sympy()) == 1
    assert by_type[lav.Dimension].diagrams["mle"].shape == by_type[lav.Dimension].epsilon.shape
    assert by_type[lav.Barcode].diagrams[0].shape[1] == 2
    assert len(by_type[lav.Solutions].points) == len(by_type[lav.Solutions].solutions)
    assert np.asarray(by_type[lav.Points]).ndim == 2
