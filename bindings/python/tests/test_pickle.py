"""Pickles. Every later release must open the files in pickles/, so never change or remove one."""

import copy
import pickle
from pathlib import Path

import pytest
from fffactor import GF, ParseError, _pickles


def samples():
    items = []
    for field in GF(2), GF(7), GF(2**255 - 19), GF(2**8, 0x11B), GF(2**163), GF(3**5), GF((2**127 - 1) ** 2):
        element = field.from_value(field.order - 1)
        f = element * (field.x + 1) ** 2 * (field.x**3 + field.x + 1)
        items += [field, element, f, field.poly([]), f.factor()]
    return [*items, GF(9, seed=2**200, threads=3, time_limit=60.5, backend="portable", algorithm="berlekamp")]


def assert_same(copies, originals):
    assert copies == originals
    assert [(type(item), repr(item)) for item in copies] == [(type(item), repr(item)) for item in originals]
    assert copies[-1].settings == originals[-1].settings
    assert copies[-2].expand() == originals[-4]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_round_trip(protocol):
    assert_same(pickle.loads(pickle.dumps(samples(), protocol)), samples())


def test_version_1_opens():
    assert_same(pickle.loads((Path(__file__).parent / "pickles/version_1.pickle").read_bytes()), samples())


def test_a_linear_modulus_is_kept():
    assert copy.deepcopy(GF(7, "x + 1")).a == 6


def test_a_later_version_is_refused():
    with pytest.raises(pickle.UnpicklingError, match="upgrade"):
        _pickles.load(_pickles.VERSION + 1, "poly", GF(2), b"")


def test_progress_stays_behind_and_errors_travel():
    assert copy.deepcopy(GF(7, progress=lambda report: None)).settings["progress"] is None
    assert type(pickle.loads(pickle.dumps(ParseError("column 1")))) is ParseError


def named_fields():
    return [GF(431**2, "i^2 + 1"), GF(65537**4), GF(65537).extension(4), GF(7, algorithm="shoup").extension(2)]


@pytest.mark.parametrize("stored", [False, True])
def test_a_field_reads_text_as_it_did_before(stored):
    data = (Path(__file__).parent / "pickles/version_2.pickle").read_bytes() if stored else pickle.dumps(named_fields())
    named, default, extended, inherited = fields = pickle.loads(data)
    assert fields == named_fields()
    assert named("3*i + 5") == 3 * named.a + 5
    assert inherited.settings["algorithm"] == "shoup"
    for field in default, extended:
        with pytest.raises(ParseError, match="Conway"):
            field("z4")
