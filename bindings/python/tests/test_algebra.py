"""Elements, sequences and the arithmetic around factoring, against python-flint."""

import math

import flint
import numpy
import pytest
from fffactor import GF, BadArgumentError, LimitError, UnsupportedError, ZeroPolynomialError
from test_against_flint import Pair

FIELDS = [(2, 1), (3, 1), (257, 1), (65537, 1), (2**61 - 1, 1), (2**64 - 2**32 + 1, 1), (2**127 - 1, 1)]
FIELDS += [(2, 8), (2, 13), (2, 64), (2, 130), (3, 5), (7, 2), (3, 41), (2**31 - 1, 2), (2**89 - 1, 2)]


@pytest.fixture(params=FIELDS, ids=str)
def pair(request):
    pair = Pair(*request.param, 0)
    pair.draw = lambda count: [pair.random.randrange(pair.field.order) for _ in range(count)]
    pair.element = lambda value: pair.poly([value])[0]
    return pair


@pytest.mark.parametrize("count", [0, 1, 8, 9, 300])
def test_arrays(pair, count):
    F, a, b = pair.field, pair.draw(count), [value or 1 for value in pair.draw(count)]
    both = list(zip(map(pair.element, a), map(pair.element, b), strict=True))
    for ours, theirs in [
        (F.add(a, b), lambda x, y: x + y),
        (F.sub(a, b), lambda x, y: x - y),
        (F.mul(a, b), lambda x, y: x * y),
        (F.div(a, b), lambda x, y: x / y),
        (F.neg(a), lambda x, y: -x),
        (F.pow(b, -5), lambda x, y: (1 / y) ** 5),
        (F.pow(a, 0), lambda x, y: y / y),
        (F.pow(a, 3 * (F.order - 1)), lambda x, y: y / y if x != 0 else x),
        (F.frobenius(a), lambda x, y: x**pair.p if pair.k > 1 else x),
    ]:
        assert ours == [pair.value(theirs(x, y)) for x, y in both]
    if pair.k > 1:
        assert F.trace(a[:9]) == [int(x.trace()) for x, _ in both[:9]]
        assert F.norm(a[:9]) == [int(x.norm()) for x, _ in both[:9]]
    for order in "little", "big":
        assert F.values_from_bytes(F.to_bytes(a, order), order) == a
    array = numpy.array(a, numpy.uint64 if F.order <= 2**64 else object)
    assert F.mul(array, b).tolist() == F.mul(a, b)
    assert F.add(array.reshape(-1, 1), [0, 1]).tolist() == [
        [x, y] for x, y in zip(a, F.add(a, [1] * count), strict=True)
    ]


def test_polynomials(pair):
    F = pair.field
    for sizes in (0, 3, 2), (1, 1, 2), (4, 9, 5), (9, 4, 1), (30, 30, 7), (200, 170, 40):
        a, b, m = [*pair.draw(sizes[0])], [*pair.draw(sizes[1]), 1], [*pair.draw(sizes[2]), 1]
        (f, g, h), (x, y, z) = map(F.poly_from_values, (a, b, m)), map(pair.poly, (a, b, m))
        assert f.compose(g, h).values() == pair.values(x.compose_mod(y, z))
        assert f.truncate(8).compose(h).values() == pair.values(x.truncate(8).compose(z))
        assert f.reverse(len(a) + 2) == F.poly_from_values([0, 0, *a[::-1]])
        assert (f.shift(3), f.shift(-3), f.scale(g.coefficient(0))) == (f * F.x**3, f // F.x**3, f * g.coefficient(0))
        if f.gcd(h) == 1:
            assert f.inverse_mod(h) == pow(f, -1, h) and f.inverse_mod(h) * f % h == 1
        for degree in 0, 1, len(b) // 2, len(b):
            remainders = [f, g]
            while remainders[-1]:
                remainders.append(remainders[-2] % remainders[-1])
            expected = next(r for r in remainders if r.degree < degree)
            r, s, t = f.partial_gcd(g, degree)
            assert r == s * f + t * g == (expected and expected.monic()) and (s or t)
        points = list(dict.fromkeys(pair.draw(len(a) + 150)))
        values = f.evaluate(points)
        assert values == [pair.value(x(pair.element(point))) for point in points]
        assert F.interpolate(points, values) == f % F.poly_from_roots(map(F.from_value, points))


def test_resultants_are_products_over_roots(pair):
    F = pair.field
    for n, m in (0, 0), (0, 3), (3, 0), (1, 1), (3, 5), (5, 3), (6, 6), (40, 700), (700, 41):
        roots, lead = pair.draw(n), F.from_value(pair.draw(1)[0] or 1)
        f = F.poly_from_roots(map(F.from_value, roots)) * lead
        for g in F.poly_from_values([*pair.draw(m), 1]) * lead, F.x**m - lead:
            expected = math.prod(map(F.from_value, g.evaluate(roots)), start=lead ** max(g.degree, 0)) if g else 0
            assert f.resultant(g) == expected
        if n <= 6:
            gaps = [F.from_value(r) - F.from_value(s) for i, r in enumerate(roots) for s in roots[:i]]
            assert f.discriminant() == (math.prod(gaps, start=lead ** (n - 1)) ** 2 if n else 0)


def test_long_resultants_and_recurrences():
    pair = Pair(65537, 1, 0)
    a, b = ([pair.random.randrange(65537) for _ in range(n)] for n in (3000, 2500))
    f, x = pair.field.poly(a), flint.nmod_poly(a, 65537)
    assert f.resultant(pair.field.poly(b)) == int(x.resultant(flint.nmod_poly(b, 65537)))
    assert f.discriminant() == int(x.discriminant())
    assert pair.field.berlekamp_massey(a).values() == pair.values(pair.ring.minpoly(a))


def test_the_multiplicative_group(pair):
    F, units = pair.field, pair.field.order - 1
    primes = [int(prime) for prime, _ in flint.fmpz(units).factor()]
    g = F.primitive_element()
    assert g.order() == units and all(g ** (units // prime) != 1 for prime in primes)
    if units < 300:
        assert all(F.from_value(value).order() < units for value in range(1, g.value))
    smooth = math.gcd(units, math.prod(prime for prime in primes if prime < 2**34) ** 64)
    base, exponent = g ** (units // smooth), pair.random.randrange(smooth)
    assert (base**exponent).log(base) == exponent and F(0).log(base) is None
    assert smooth == units or g.log(base) is None
    for n in 1, 2, 3, 4, 12, 17, 64, 255, 2**61 - 1:
        unity, count = F.root_of_unity(n), math.gcd(n, units)
        assert unity.order() == n if count == n else unity is None
        r = F.from_value(pair.draw(1)[0] or 1)
        others = [r * F.root_of_unity(count) ** i for i in range(count)]
        assert (r**n).nth_root(n).value == min(root.value for root in others)
        assert count == 1 or (r**n * g).nth_root(n) is None


def test_binomials(pair):
    F = pair.field
    for n in (2, 3, 12, 15, 16, 18, 24, 27, 35, 64) if F.order < 2**20 or pair.k == 1 else (3, 12):
        for power in 1, 2, 3, n:
            a = F.from_value(pair.draw(1)[0] or 1) ** power
            f = F.x**n - a
            theirs = pair.poly(f.values())
            assert [(r.value, m) for r, m in f.roots()] == sorted((pair.value(r), m) for r, m in theirs.roots())
            if F.order < 2**70:
                expected = sorted((pair.values(factor), m) for factor, m in theirs.factor()[1])
                assert sorted((factor.values(), m) for factor, m in f.factor()) == expected


def test_conway_polynomials():
    for p, k in (2, 64), (2, 409), (3, 40), (65537, 4), (5, 3):
        assert GF(p).conway_polynomial(k).values() == [int(c) for c in flint.fq_default_ctx(p, k).modulus().coeffs()]
    assert GF(2**64, "conway")("z64") == GF(2**64, "conway").a
    with pytest.raises(UnsupportedError, match="not known"):
        GF(2**500, "conway")


def test_gcm_bits():
    F = GF(2**128, "x^128 + x^7 + x^2 + x + 1")
    h, c = (
        F.from_bytes(bytes.fromhex(x), "gcm")
        for x in ("66e94bd4ef8a2c3b884cfa59ca342b2e", "0388dace60b6a392f328c2b971b2fe78")
    )
    assert (h * c).to_bytes("gcm").hex() == "5e2ec746917062882c85b0685353deb7"
    assert GF(257**2).from_value(3 * 257 + 256).to_bytes("big") == b"\0\3\1\0"


def test_roots_of_the_rows_of_an_array():
    roots, counts = GF(7).root_finder(2).roots_array(numpy.array([[6, 0, 1], [1, 0, 1], [3, 1, 0]]))
    assert (roots.tolist(), counts.tolist()) == ([[1, 6], [0, 0], [4, 0]], [2, 0, 1])


def test_refusals():
    F = GF(9)
    for call, error, cause in [
        (lambda: F.div([1, 1], [1, 0]), ZeroPolynomialError, "element 1"),
        (lambda: F.add([1], [1, 2]), BadArgumentError, "1 and 2"),
        (lambda: F.add(numpy.array([9]), 1), BadArgumentError, "less than"),
        (lambda: GF(7).add(numpy.array([-1]), 1), BadArgumentError, "at least 0"),
        (lambda: GF(7).add(numpy.array([7], numpy.uint8), 1), BadArgumentError, "out of range"),
        (lambda: F.add(numpy.array([1.0]), 1), TypeError, "integer"),
        (lambda: F.interpolate([1, 2, 1], [0, 0, 0]), BadArgumentError, "point 0"),
        (lambda: F.trace([1], 3), BadArgumentError, "no subfield"),
        (lambda: F.from_bytes(b"\3\0", "little"), BadArgumentError, "out of range"),
        (lambda: GF(2**5).from_bytes(b"\x20", "little"), BadArgumentError, "out of range"),
        (lambda: F.a.to_bytes("gcm"), UnsupportedError, "characteristic 2"),
        (lambda: F.x.inverse_mod(F.x**2), BadArgumentError, "no inverse"),
        (lambda: GF(2**61)("a + 1").log(GF(2**61).a), LimitError, "2\\^48"),
    ]:
        with pytest.raises(error, match=cause):
            call()
