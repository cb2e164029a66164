"""A seeded differential test against python-flint. FFFACTOR_SEED picks other inputs."""

import contextlib
import math
import os
import random
from typing import get_args

import flint
import pytest
from fffactor import GF, UnsupportedError
from fffactor._settings import Algorithm, Backend, DistinctDegreeMethod, IrreducibilityTest

SEED = os.environ.get("FFFACTOR_SEED", "0")

# p, k, and the degree of the largest inputs. The primes lie on both sides of the usual word boundaries.
FIELDS = [
    (2, 1, 700),
    *((p, 1, 300) for p in (3, 5, 7, 13, 127, 251, 257, 3329, 32749, 65521, 65537, 998244353, 2**31 - 1)),
    *((p, 1, 200) for p in (2**32 - 5, 2**32 + 15, 2**50 - 27, 2**52 - 47, 2**61 - 1, 2**62 - 57, 2**63 - 25)),
    *((p, 1, 200) for p in (2**63 + 29, 2**64 - 2**32 + 1, 2**64 - 59)),
    *((p, 1, 80) for p in (2**64 + 13, 2**127 - 1, 2**128 - 159, 2**192 - 2**64 - 1, 2**255 - 19)),
    *((p, 1, 30) for p in (2**256 - 2**32 - 977, 2**521 - 1)),
    (2**1279 - 1, 1, 10),
    *((2, k, 200) for k in (2, 3, 4, 8)),
    *((2, k, 40) for k in (9, 16, 17, 32, 33)),
    *((2, k, 14) for k in (63, 64, 65, 128, 163)),
    *((p, k, 150) for p, k in ((3, 2), (3, 5), (5, 3), (7, 2))),
    *((p, k, 40) for p, k in ((3, 13), (251, 2), (65537, 3), (2**31 - 1, 4), (2**64 - 59, 2))),
    *((p, k, 12) for p, k in ((3, 41), (2**61 - 1, 5), (2**127 - 1, 2))),
    (2**255 - 19, 3, 8),
]


class Pair:
    """One field in both libraries. An extension has a random modulus."""

    def __init__(self, p, k, largest):
        self.p, self.k, self.largest = p, k, largest
        self.random = random.Random(f"{SEED} {p} {k}")
        self.field = GF(p, seed=self.random.getrandbits(256))
        if k == 1:
            self.ring = flint.fmpz_mod_poly_ctx(p)
        else:
            modulus = self.field.random_irreducible(k)
            self.field = self.field.extension(modulus)
            self.scalars = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(modulus.values()))
            self.ring = flint.fq_default_poly_ctx(self.scalars)

    def scalar(self, value):
        return value if self.k == 1 else self.scalars([value // self.p**i % self.p for i in range(self.k)])

    def value(self, scalar):
        return int(scalar) if self.k == 1 else sum(int(d) * self.p**i for i, d in enumerate(scalar.to_list()))

    def poly(self, values):
        return self.ring([self.scalar(value) for value in values])

    def values(self, f):
        return [self.value(c) for c in f.coeffs()]

    def ours(self, f):
        return self.field.poly_from_values(self.values(f))

    def dense(self, degree):
        q = self.field.order
        return self.poly([self.random.randrange(q) for _ in range(degree)] + [self.random.randrange(1, q)])

    def inputs(self):
        n, x, pick = self.largest, self.ring.gen(), self.random.randint
        yield from (self.dense(degree) for degree in (0, 1, 2, 3, 4, pick(5, 9), pick(n // 4, n // 2), n))
        yield self.poly([self.field.order - 1] * pick(n // 4, n // 2))
        yield x ** pick(n // 2, n) - 1
        yield x ** (1 << n.bit_length() - 2) + 1
        yield x ** pick(2, n // 2) - self.dense(0)
        yield x ** (n // 2) + self.dense(0) * x ** pick(1, n // 2 - 1) + self.dense(0)
        yield math.prod(self.dense(1) for _ in range(n // 2))
        yield math.prod(self.dense(pick(1, n // 12 + 1)) ** power for power in (1, 2, 3, 5)) * x ** pick(0, 3)
        yield self.dense(n // 8 + 1).compose(self.dense(3))
        degree = pick(2, n // 8 + 2)
        yield math.prod(self.poly(self.field.random_irreducible(degree, stream=i).values()) for i in range(4))
        yield self.poly(self.field.random_irreducible(n // 3).values())
        if self.p <= n:
            yield self.dense(n // self.p // 2 + 1) ** self.p * self.dense(2) ** (self.p + 1) * self.dense(3)
            yield x**self.p - x - self.dense(0)
        if self.p**2 <= n:
            yield self.dense(2) ** (self.p**2) * self.dense(2) ** (self.p**2 - 1)
        if self.field.order <= n:
            yield x ** max(self.field.order**i for i in range(1, 10) if self.field.order**i <= n) - x

    def backends(self):
        fields = (self.field.with_settings(backend=name) for name in get_args(Backend))
        return list({field.settings["backend"]: field for field in fields}.values())

    def variants(self):
        """Every back end, and some other way of factoring."""
        yield from self.backends()
        field = self.random.choice(self.backends()).with_settings(
            threads=self.random.randint(1, 3),
            distinct_degree_method=self.random.choice(get_args(DistinctDegreeMethod)),
            irreducibility_test=self.random.choice(get_args(IrreducibilityTest)),
        )
        with contextlib.suppress(UnsupportedError):
            field = field.with_settings(algorithm=self.random.choice(get_args(Algorithm)))
        yield field


@pytest.fixture(params=FIELDS, ids=lambda case: f"{case[0] if case[0] < 10**6 else hex(case[0])[:20]}^{case[1]}")
def pair(request):
    return Pair(*request.param)


def listed(factorization):
    return [(factor.values(), power) for factor, power in factorization]


def test_factors_and_roots(pair):
    for theirs in pair.inputs():
        unit, factors = theirs.factor()
        expected = sorted(((pair.values(g), e) for g, e in factors), key=lambda item: (len(item[0]), item[0][::-1]))
        roots = sorted((pair.value(-g[0]), e) for g, e in factors if g.degree() == 1)
        pattern = sorted((g.degree(), e) for g, e in factors)
        for field in pair.variants():
            f = field.poly(pair.ours(theirs))
            case = f"{f!r} with {field.settings}"
            result = f.factor()
            assert (result.unit.value, listed(result)) == (pair.value(unit), expected), case
            assert [(root.value, e) for root, e in f.roots()] == roots, case
            assert f.is_irreducible() == (pattern == [(f.degree, 1)]), case
        assert result.expand() == f, case
        assert f.degree_pattern() == pattern, case
        assert f.is_square_free() == all(e == 1 for _, e in factors), case
        assert listed(f.factor(max_degree=3)) == [item for item in expected if len(item[0]) <= 4], case
        assert f.one_root() in ([field.from_value(root) for root, _ in roots] or [None]), case
        parts = {e: pair.ours(math.prod(g for g, power in factors if power == e)) for _, e in factors}
        assert {e: part for part, e in f.factor_square_free()} == parts, case
        if 1 in parts:
            simple = [g for g, e in factors if e == 1]
            degrees = {g.degree() for g in simple}
            products = {d: pair.ours(math.prod(g for g in simple if g.degree() == d)) for d in degrees}
            assert field.poly(parts[1]).factor_distinct_degree() == products, case


def test_arithmetic(pair):
    for degree in 1, 5, pair.largest // 3, 2 * pair.largest:
        common = pair.dense(pair.random.randint(0, degree))
        a, b = common * pair.dense(degree), common * pair.dense(pair.random.randint(1, degree))
        exponent, point = pair.random.getrandbits(70), pair.random.randrange(pair.field.order)
        expected = [a + b, b - a, a * b, *divmod(a * a + 1, b), a.gcd(b), a.derivative(), a.pow_mod(exponent, b)]
        expected = list(map(pair.ours, expected))
        for field in pair.backends():
            f, g = field.poly(pair.ours(a)), field.poly(pair.ours(b))
            actual = [f + g, g - f, f * g, *divmod(f * f + 1, g), f.gcd(g), f.derivative(), pow(f, exponent, g)]
            assert actual == expected
            gcd, s, t = f.extended_gcd(g)
            assert s * f + t * g == gcd == expected[5]
            assert f(field.from_value(point)).value == pair.value(a(pair.scalar(point)))
            assert field.poly(str(f)) == f
