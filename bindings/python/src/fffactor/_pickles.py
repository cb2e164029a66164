"""The stored form of every object. Pickles name `fffactor._pickles.load`, so it must stay here for good.

Version 1, where numbers are little-endian 64-bit words, laid out as in the C header:

    field          the prime; the words of the modulus's coefficients, or None; a dict of settings
    element        the field; the element's words
    poly           the field; the words of the coefficients, or over GF(2) their packed bits
    factorization  the unit; a tuple of (poly, multiplicity); the printed form

Version 2 adds one kind. Each record has the lowest version that can hold it.

    named field    the text that names an extension field or a tower; a dict of settings
"""

import pickle
from collections.abc import Callable
from typing import Any

VERSION = 2

Reader = Callable[..., object]
READERS: dict[tuple[int, str], Reader] = {}


def reader(version: int, kind: str) -> Callable[[Reader], Reader]:
    """Registers the function that makes an object from the state of such a record."""
    return lambda function: READERS.setdefault((version, kind), function)


def record(kind: str, *state: object, version: int = 1) -> tuple[Any, ...]:
    return load, (version, kind, *state)


def load(version: int, kind: str, *state: Any) -> object:
    if (version, kind) not in READERS:
        raise pickle.UnpicklingError(f"cannot read a {kind} in version {version} of the format: upgrade fffactor")
    return READERS[version, kind](*state)
