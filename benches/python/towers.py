#!/usr/bin/env python3
"""Times making some towers, and factoring over each against the flat field of its order."""

import time
from collections.abc import Callable
from functools import partial

from fffactor import GF, Poly

BN254 = 21888242871839275222246405745257275088696311157297823662689037894645226208583
TOWERS = {
    "GF((2^4)^2)": "GF(GF(2^4), 2)",
    "GF((2^13)^128)": "GF(GF(2^13), 128)",
    "GF((3^2)^3)": "GF(GF(3^2), 3)",
    "BN254 Fp12": f"GF(GF(GF({BN254}^2, u^2 + 1), v^3 - u - 9), w^2 - v)",
}
DEGREES = (2, 6, 20)


def seconds(call: Callable[[], object]) -> float:
    """The best of the calls that fit in 0.3 s."""
    times: list[float] = []
    while sum(times) < 0.3:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def factoring(field: GF, degree: int, like: list[Poly] | None = None) -> tuple[float, list[Poly]]:
    """The time for random polynomials, or for the images of those `like`; and the polynomials."""
    count = 200 if field.order < 2**64 else 2
    draw = (field.poly_from_values([*field.random_values(degree, stream=n), 1]) for n in range(count))
    polys = list(draw if like is None else map(field.embed, like))
    return seconds(partial(field.factor_batch, polys)), polys


def main() -> None:
    print("tower,ms to make", *(f"tower / flat at degree {degree}" for degree in DEGREES), sep=",")
    for name, text in TOWERS.items():
        tower, ratios = GF(text), []
        flat = tower.prime_subfield.extension(tower.degree)
        for degree in DEGREES:
            own, polys = factoring(tower, degree)
            ratios.append(f"{own / factoring(flat, degree, polys)[0]:.2f}")
        print(name, f"{1e3 * seconds(partial(GF, text)):.3g}", *ratios, sep=",", flush=True)


if __name__ == "__main__":
    main()
