"""The root finder and recurrences."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from fffactor import GF, BadArgumentError, LimitError, UnsupportedError, ZeroPolynomialError


@pytest.mark.parametrize("field", ["2", "7", "2^13", "2^64", "2^255 - 19", "3^5", "2^163"])
def test_roots_agree_with_those_of_a_polynomial(field):
    F, rng = GF(field), random.Random(1)
    finder = F.root_finder(6)
    polys = [F.poly_from_roots(F.from_value(rng.randrange(F.order)) for _ in range(n % 7)) for n in range(30)]
    expected = [[root.value for root, _ in f.roots()] for f in polys]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(finder.roots, [f.values() for f in polys])) == expected
    assert finder.roots_batch(f.values() for f in polys) == expected
    assert finder.roots_batch([]) == []


def test_two_errors_over_gf16():
    F = GF(16, "x^4 + x + 1")
    finder = F.root_finder(2)
    assert finder.decode([6, 4], "odd") == finder.decode([6, 7, 4, 6]) == [2, 4]
    assert (finder.decode([0, 0], "odd"), finder.decode([0, 1], "odd")) == ([], None)
    assert F.berlekamp_massey(map(F.from_value, [6, 7, 4, 6])).values() == [8, 6, 1]
    assert finder.secret_berlekamp_massey([6, 7, 4, 6]) == ([8, 6, 1], 2)
    assert finder.secret_root_mask([8, 6, 1]) == 0b10100
    assert finder.secret_evaluate_all([8, 6, 1])[:3] == [8, 15, 0]
    assert finder.secret_minimal_polynomial([8, 1, 1], [0, 2]) == [6, 2, 1]
    assert finder.secret_minimal_polynomial([8, 1, 1], [2, 0]) is None


def test_fibonacci():
    assert str(GF(101).berlekamp_massey([1, 1, 2, 3, 5, 8])) == "x^2 + 100*x + 100"


def test_refusals():
    finder = GF(7).root_finder(2)
    for call, argument, error in [
        (finder.roots, [1, 7], BadArgumentError),
        (finder.roots, [1.0], TypeError),
        (finder.roots, [], ZeroPolynomialError),
        (finder.roots_batch, [[1], [0]], ZeroPolynomialError),
        (finder.roots, [1, 1, 1, 1], LimitError),
        (finder.secret_root_mask, [1], UnsupportedError),
        (pickle.dumps, finder, TypeError),
    ]:
        with pytest.raises(error):
            call(argument)
