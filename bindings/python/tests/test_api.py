"""Known answers, operators and settings."""

import itertools
import re
import subprocess
import sys
from pathlib import Path

import fffactor
import pytest
from fffactor import GF

F2, F7, F9, AES = GF(2), GF(7), GF(9), GF(2**8, 0x11B)


def test_ways_to_name_a_field():
    text = "x^8 + x^4 + x^3 + x + 1"
    same = [GF(256, text), GF("GF(2^8, 0x11B)"), GF("2^8", F2.poly(text)), F2.extension(F2.poly(text)), GF(str(AES))]
    assert set(same) == {AES}
    assert GF(256) == F2.extension(8) != AES
    assert (AES.characteristic, AES.degree, AES.order, AES.prime_subfield) == (2, 8, 256, F2)
    assert (AES.modulus.bits(), F7.modulus) == (0x11B, None)
    assert GF((2**127 - 1) ** 2).characteristic == 2**127 - 1


@pytest.mark.parametrize(
    "item", [F7, AES, GF(7, "x + 1").a, F7(3), F9.a, AES.poly("a x^2 + 1"), F2.poly([]), GF(2**255 - 19).x - 1]
)
def test_a_repr_evaluates_to_its_object(item):
    copy = eval(repr(item))
    assert (type(copy), copy, hash(copy)) == (type(item), item, hash(item))


def test_the_aes_field():
    # FIPS 197, section 4.2.
    assert AES.from_value(0x57) * AES("0x83") == AES.from_value(0xC1)
    assert int(1 / AES.from_value(0x53)) == 0xCA
    assert AES.a.minimal_polynomial() == AES.modulus


@pytest.mark.parametrize("field", [F2, F7, GF(8), F9], ids=str)
def test_elements_obey_the_field_laws(field):
    elements = [field.from_value(value) for value in range(field.order)]
    for u, v in itertools.product(elements, repeat=2):
        assert u + v - v == u == -(v - u) + v
        assert (u + v) * (u - v) == u**2 - v * v
        assert not v or u / v * v == u == u * v * v**-1
    for u in elements:
        assert (u**field.order, u**0, 1 - u + u) == (u, 1, 1)
        assert u.sqrt() == next((v for v in elements if v * v == u), None)


def test_polynomial_operators():
    x = F7.x
    f = 3 * x**2 - x + F7(1)
    assert f == F7.poly([1, -1, 3]) == F7.poly({2: 3, 1: 6, 0: 8}) == F7.poly("[3, -1, 1]", order="descending")
    assert f == F7.poly(iter([3, "6", F7(1)]), order="descending")
    assert (f.degree, f.leading_coefficient, f.coefficients(), f.coefficient(9)) == (2, 3, [1, 6, 3], 0)
    assert (f // x, f % x, 1 - f, -f, f(2), f.monic()) == (3 * x - 1, 1, x - 3 * x * x, f * 6, 4, f / 3)
    assert (F7(2) * x, F7(2) - x, 2 % x, divmod(2, x), f**0, (x * 0) ** 0) == (x + x, 2 - x, 2, (0, 2), 1, 1)
    assert pow(x, -1, f) * x % f == 1
    assert F7.poly([3]) ** 10**30 == pow(3, 10**30, 7)
    assert sorted([f, x + 1, x, x * 0]) == [0, x, x + 1, f]
    assert F7.poly_from_roots([1, 1, -1]).roots() == [(1, 2), (6, 1)]


def test_equal_objects_have_equal_hashes():
    assert len({3, F7(3), F7(10), F7.poly([3])}) == 1
    assert len({F7.x, GF(7, seed=1).x, GF(5).x}) == 2
    assert F7(3) != 10 and F7(3) != GF(5)(3) and F9.a != 3 and F7.x != "x"


def test_a_factorization_is_a_sequence():
    x = F7.x
    result = (3 * x**2 * (x**2 + 1)).factor()
    assert (result.unit, list(result), result[-1], dict(result)[x]) == (3, [(x, 2), (x**2 + 1, 1)], (x**2 + 1, 1), 2)
    assert repr(result) == "<Factorization over GF(7): 3 * x^2 * (x^2 + 1)>"
    assert len((x**6 - 1).factor_equal_degree(1)) == 6


def test_constructions():
    assert F2.count_irreducibles(127) == (2**127 - 2) // 127
    quartics = list(F2.irreducibles(4))
    assert [f.bits() for f in quartics] == [0b10011, 0b11001, 0b11111]
    assert [f.order() for f in quartics] == [15, 15, 5]
    assert list(F2.primitives(4, primes=[3, 5])) == quartics[:2]
    assert list(F2.irreducibles(4, after=quartics[0], up_to=quartics[1])) == quartics[1:2]
    assert len(set(F2.irreducibles(16))) == (2**16 - 2**8) // 16
    assert (F2.cyclotomic(5), F2.lowest_weight_irreducible(8)) == (quartics[2], AES.modulus)
    assert F2.lowest_weight_primitive(8).bits() == 0x11D
    assert F9.random_primitive(5).order() == 9**5 - 1
    assert F2.poly("x^127 + x + 1").order(primes=[2**127 - 1]) == 2**127 - 1
    crc = F2.poly_from_crc(0xEDB88320, 32, "reversed")
    assert (crc, crc.crc("koopman"), crc.is_primitive()) == (F2.poly_from_bits(0x104C11DB7), 0x82608EDB, True)


def test_batches():
    field = F9.with_settings(threads=2)
    polys = [F9.x**n - F9.a for n in range(1, 30)]
    assert field.factor_batch(iter(polys)) == [f.factor() for f in polys]
    assert field.roots_batch(polys) == [f.roots() for f in polys]
    assert field.is_irreducible_batch(polys) == [f.is_irreducible() for f in polys]
    assert field.factor_batch([]) == []
    with pytest.raises(fffactor.ZeroPolynomialError, match="has index 1"):
        field.factor_batch([F9.x, F9.poly([])])


def test_settings():
    settings = {
        "seed": 2**255 + 1,
        "threads": 2,
        "memory_limit": 10**8,
        "time_limit": 90.5,
        "backend": "portable",
        "algorithm": "berlekamp",
        "distinct_degree_method": "powering",
        "irreducibility_test": "rabin",
        "progress": None,
    }
    field = GF(7, **settings)
    assert field.settings == field.extension(2).prime_subfield.settings == settings
    assert field.with_settings(time_limit=None).settings == settings | {"time_limit": None}
    assert field.random_irreducible(20) == GF(7, seed=2**255 + 1).random_irreducible(20) != F7.random_irreducible(20)
    assert (field.x * F7.x).field is field.poly(F7.x).field is field


REFUSED = {
    TypeError: [
        "GF(7.0)",
        "GF(True)",
        "GF(7, thread=2)",
        "GF(7, progress=1)",
        "GF(7, time_limit='1')",
        "GF(4, [1, 1, 1])",
        "F7(1.0)",
        "F7(True)",
        "F7.poly(5)",
        "F7.poly([1.0])",
        "F7.poly([True])",
        "F7.poly([[1]])",
        "F7.poly({1, 2})",
        "F7.poly(b'x')",
        "F7.poly(None)",
        "F7.x + 0.5",
        "F7.x * True",
        "F7.x + 'x'",
        "F7.x ** 2.0",
        "F7.x < 1",
        "F7.factor_batch(['x'])",
        "F7.poly_from_values([F7(1)])",
        "list(F7.x)",
        "fffactor.Poly()",
        "F7.x.gcd('x')",
    ],
    fffactor.BadArgumentError: [
        "GF(-7)",
        "GF(7, threads=0)",
        "GF(7, seed=-1)",
        "GF(7, time_limit=0)",
        "GF(7, time_limit=float('nan'))",
        "GF(7, algorithm='fast')",
        "GF(9, F7.poly('x^2 + 1'))",
        "AES(2)",
        "F9(-3)",
        "AES.poly([0x57])",
        "AES.x * 3",
        "F9.poly([2**70])",
        "F9.from_value(9)",
        "F7.poly_from_values([-1])",
        "F7.poly('x\\0 + 1')",
        "F7.x ** -1",
        "F7.poly([1], order='big')",
        "F7.poly({0: 1}, order='ascending')",
        "F7.poly({-1: 1})",
        "F7.x / (F7.x + 1)",
        "pow(F7.x, -1, F7.x)",
        "F7.x.coefficient(-1)",
        "F2.poly_from_bits(-1)",
        "F7.count_irreducibles(0)",
    ],
    fffactor.FieldMismatchError: [
        "F7.x + F2.x",
        "F7(1) * F2(1)",
        "F7.poly([F2(1)])",
        "F7.poly(F2.x)",
        "F7.x(F9.a)",
        "F7.x < F2.x",
        "F7.x.bits()",
        "F7.factor_batch([F2.x])",
    ],
    fffactor.LimitError: ["F7.x ** 10**9", "F7.cyclotomic(2**64 + 5)", "F7.poly({2**40: 1})", "GF(7, seed=2**256)"],
    fffactor.NotPrimeError: ["GF(6)", "GF(1)", "GF(2**128 + 1)"],
    fffactor.ReducibleModulusError: ["GF(4, 'x^2 + 1')"],
    fffactor.ParseError: ["F7.poly('x + y')", "F7.poly('[1, 2]')", "GF('seven')", "GF(9, 10)"],
    fffactor.UnsupportedError: ["GF(4, algorithm='shoup')"],
    fffactor.OutOfMemoryError: ["GF(7, memory_limit=1000).poly_from_values([1] * 5000).factor()"],
    fffactor.TimeLimitError: ["GF(7, time_limit=0.05).random_irreducible(100_000)"],
    ZeroDivisionError: ["F7.x % 0", "1 / F9(0)", "F7(0) ** -1", "F7.poly([]).factor()"],
}


@pytest.mark.parametrize(("error", "code"), [(error, code) for error, codes in REFUSED.items() for code in codes])
def test_bad_input_is_refused(error, code):
    with pytest.raises(error):
        eval(code)


def test_the_manual_runs():
    manual = (Path(__file__).parents[3] / "docs/python.md").read_text()
    scripts = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert scripts
    for script in scripts:
        subprocess.run([sys.executable, "-c", script], check=True)


def test_an_extension_inherits_an_algorithm_beyond_its_reach():
    field = GF(7, algorithm="shoup").extension(2)
    assert field.with_settings(threads=2).settings["algorithm"] == "shoup"
    assert field.x.is_irreducible() and len(field.with_settings(algorithm="automatic").x.factor()) == 1
    with pytest.raises(fffactor.UnsupportedError):
        field.x.factor()
    with pytest.raises(fffactor.UnsupportedError):
        GF(49, algorithm="shoup")


def test_coefficients_come_out_in_either_order():
    field = GF(9)
    f = field.poly_from_values([7, 0, 3], order="descending")
    assert (f.values(), f.values(order="descending")) == ([3, 0, 7], [7, 0, 3])
    assert field.poly(f.coefficients(order="descending"), order="descending") == f
    with pytest.raises(fffactor.BadArgumentError):
        f.values(order="up")
