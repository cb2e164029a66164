#!/usr/bin/env python3
"""Times small operations from Python beside python-flint, and compares the answers. Both must be installed.

Each ratio is python-flint's time over ours, for its narrowest type. The optional argument is a seed.
"""

import random
import sys
import time
from collections.abc import Callable
from typing import Any

import flint
from fffactor import GF

FIELDS = [(2, 1), (251, 1), (65537, 1), (2**61 - 1, 1), (2**255 - 19, 1), (2, 8), (2, 64), (2, 128), (3, 5), (3, 20)]
FIELDS += [(2**31 - 1, 4), (2**127 - 1, 2)]
DEGREE, COUNT, TURNS = 8, 100, 15
# Each job runs on triples of elements or of polynomials.
JOBS: dict[str, Callable[[list[Any]], list[Any]]] = {
    "a * b + a": lambda triples: [a * b + a for a, b, _ in triples],
    "f * g % h": lambda triples: [f * g % h for f, g, h in triples],
    "f.factor()": lambda triples: [f.factor() for f, _, _ in triples],
}


class Peer:
    """python-flint's form of a field, from and to the values of elements."""

    def __init__(self, field: GF) -> None:
        self.p, self.k = field.characteristic, field.degree
        self.scalar: Any = flint.fmpz_mod_ctx(self.p)
        self.poly: Any = flint.fmpz_mod_poly_ctx(self.p)
        if field.modulus is not None:
            self.scalar = flint.fq_default_ctx(modulus=self.poly([*field.modulus.values()]))
            self.poly = flint.fq_default_poly_ctx(self.scalar)
        elif self.p < 2**64:
            self.scalar, self.poly = lambda n: flint.nmod(n, self.p), lambda row: flint.nmod_poly(row, self.p)

    def element(self, value: int) -> Any:
        return self.scalar([value // self.p**i % self.p for i in range(self.k)] if self.k > 1 else value)

    def value(self, element: Any) -> int:
        return sum(int(digit) * self.p**i for i, digit in enumerate(element.to_list() if self.k > 1 else [element]))

    def values(self, poly: Any) -> list[int]:
        return list(map(self.value, poly.coeffs()))


def race(job: str, field: GF, rng: random.Random) -> tuple[float, float]:
    """Our best time for one input, and the peer's."""
    peer, size = Peer(field), 1 if job.startswith("a") else DEGREE
    rows = [[[rng.randrange(field.order) for _ in range(size)] for _ in range(3)] for _ in range(COUNT)]
    makers: list[Callable[[list[int]], Any]] = [lambda row: field.from_value(*row), lambda row: peer.element(*row)]
    if size > 1:
        makers = [lambda row: field.poly_from_values([*row, 1]), lambda row: peer.poly([*map(peer.element, row), 1])]
    inputs = [[tuple(map(make, triple)) for triple in rows] for make in makers]
    best, answers, deadline = [float("inf")] * 2, [[], []], time.perf_counter() + 1  # type: ignore[var-annotated]
    for _ in range(TURNS):
        for side in range(2):
            start = time.perf_counter()
            answer = JOBS[job](inputs[side])
            best[side], answers[side] = min(best[side], (time.perf_counter() - start) / COUNT), answer
        if time.perf_counter() > deadline:
            break
    for ours, theirs in zip(*answers, strict=True):
        if job.endswith("factor()"):
            assert sorted((f.values(), e) for f, e in ours) == sorted((peer.values(f), e) for f, e in theirs[1])
        else:
            assert ours.values() == peer.values(theirs) if size > 1 else ours.value == peer.value(theirs)
    return best[0], best[1]


def main() -> None:
    rng = random.Random(sys.argv[1] if len(sys.argv) > 1 else "1")
    print(f"{'field':<20}", *(f"{job + ' ns':>16} ratio" for job in JOBS))
    for p, k in FIELDS:
        name = (str(p) if p < 10**6 else f"p{p.bit_length()}") + (f"^{k}" if k > 1 else "")
        times = [race(job, GF(p).extension(k) if k > 1 else GF(p), rng) for job in JOBS]
        print(
            f"{f'GF({name})':<20}", *(f"{ours * 1e9:16.0f} {theirs / ours:5.2f}" for ours, theirs in times), flush=True
        )


if __name__ == "__main__":
    main()
