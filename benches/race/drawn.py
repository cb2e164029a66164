"""The suite that is drawn from its seed: field, job, shape and degree, over the range that users bring."""

import math
import random
from collections.abc import Callable

import flint
from cases import FIELDS, Field, Workload

PER_FAMILY = 16


def log_uniform(rng: random.Random, low: float, high: float) -> int:
    return round(math.exp(rng.uniform(math.log(low), math.log(max(low, high)))))


def prime(rng: random.Random, bits: int) -> int:
    """An odd prime of so many bits."""
    while not flint.fmpz(p := rng.getrandbits(bits) | 1 << bits - 1 | 1).is_probable_prime():
        pass
    return p


def extension(rng: random.Random, p: int, k: int) -> Field:
    """Its modulus has few terms, as those of standards do. Where none is found, it gets more."""
    ring, tries = flint.fmpz_mod_poly_ctx(p), 0
    while True:
        tries += 1
        modulus = [0] * k + [1]
        for exponent in [
            0,
            *(rng.randrange(k // 2 + 1 + tries // (20 * k) % (k - k // 2)) for _ in range(1 + tries // k)),
        ]:
            modulus[exponent] = rng.randrange(1, p)
        if (p > 2 or sum(modulus) % 2 == 1) and ring([*modulus]).is_irreducible():
            return Field(p, tuple(modulus))


def odd_extension(rng: random.Random) -> Field:
    bits = log_uniform(rng, 2, 400)
    return extension(rng, prime(rng, bits), log_uniform(rng, 2, min(100, 1000 / bits)))


FAMILIES: dict[str, Callable[[random.Random], Field]] = {
    "gf2": lambda _: Field(2),
    "word": lambda rng: Field(prime(rng, log_uniform(rng, 2, 64))),
    "big": lambda rng: Field(prime(rng, log_uniform(rng, 65, 4096))),
    "binary": lambda rng: extension(rng, 2, log_uniform(rng, 3, 1024)),
    "extension": odd_extension,
}
SHAPES = {
    "factor": ["random"] * 5 + ["equal-degree", "powers", "small-factors", "cyclotomic", "sparse"],
    "irreducible": ["random", "irreducible"],
    "roots": ["random"],
    "split": ["linear"],
}


def highest_degree(field: Field) -> float:
    """About where the fastest peer takes a few seconds to factor."""
    bits = field.k * field.p.bit_length()
    return 60000 if field == Field(2) else 3000 / max(1, bits / 64) ** 1.1 / (1 if field.k == 1 else 4)


def name_of(field: Field) -> str:
    base = str(field.p) if field.p < 10**6 else f"p{field.p.bit_length()}"
    return f"GF({base}^{field.k})" if field.k > 1 else f"GF({base})"


def workload(rng: random.Random, family: str) -> Workload:
    field = FAMILIES[family](rng)
    job = rng.choice(["factor", "factor", "factor", "irreducible"] + ["roots", "split"] * (field != Field(2)))
    shape, highest = rng.choice(SHAPES[job]), highest_degree(field)
    # Inputs of these shapes are found by testing many candidates.
    highest = min(highest, 1000) / 8 if shape in ("irreducible", "equal-degree") else highest
    degree = log_uniform(rng, 8 if field == Field(2) else 3, highest)
    degree = min(degree, field.p**field.k) if shape == "linear" else degree
    name = name_of(field)
    while FIELDS.setdefault(name, field) != field:
        name += "'"
    count = 1 if shape == "cyclotomic" else max(2, min(100, int(highest / degree)))
    return Workload(family, name, job, shape, degree, count)


def suite(seed: int) -> list[Workload]:
    return [
        workload(random.Random(f"{family} {seed} {row}"), family) for family in FAMILIES for row in range(PER_FAMILY)
    ]
