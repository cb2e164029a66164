"""Towers and subfields."""

import pickle

import pytest
from fffactor import GF, BadArgumentError, FieldMismatchError

BN254 = 21888242871839275222246405745257275088696311157297823662689037894645226208583


def test_the_pairing_tower():
    fp2 = GF(BN254**2, "u^2 + 1")
    fp6 = fp2.extension(fp2.poly("x^3 - (u + 9)"))
    fp12 = fp6.extension(fp6.x**2 - fp6.generator)
    w = fp12.generator
    assert w**6 == fp12.embed(fp2("u + 9")) and str(w**7) == "(a + 9)*c"
    assert str(w.minimal_polynomial()) == f"x^12 + {BN254 - 18}*x^6 + 82"
    assert w.norm(fp6) == -fp6.generator and w.trace(fp2) == 0 and fp12.base == fp6
    assert fp12 == GF(f"GF(GF(GF({BN254}^2, u^2 + 1), v^3 - u - 9), w^2 - v)")


@pytest.mark.parametrize("name", ["GF(GF(2^4), 2)", "GF(GF(GF(4), 2), 2)", "GF(GF(2^65), 2)", "GF(GF(9), w^3 - w - a)"])
def test_values_and_pickles(name):
    for F in GF(name), GF(name).base.extension(GF(name).modulus):
        assert F.generator.value == F.base.order and F.order == F.base.order**F.modulus.degree
        values = F.random_values(5)
        f = F.poly_from_values(values)
        assert [F(str(c)).value for c in f.coefficients()] == F.poly(str(f)).values() == f.values()
        for item in F, f, f.factor(), F.generator:
            assert pickle.loads(pickle.dumps(item)) == item
        assert eval(repr(f)) == f


def test_subfields():
    small, large = GF(16), GF(256)
    assert large.embed(small.a) == large.a**17 and small.restrict(large.a**34) == small.a**2
    assert [factor.degree for factor, _ in large.embed(GF(2).poly("x^4 + x + 1")).factor()] == [1] * 4
    with pytest.raises(BadArgumentError, match="not in the subfield"):
        small.restrict(large.a)
    with pytest.raises(FieldMismatchError, match="no subfield"):
        large.embed(GF(8).a)
