"""The stored form of every object. Pickles name `fffactor._pickles.load`, so it must stay here for good.

Version 1, where numbers are little-endian 64-bit words, laid out as in the C header:

    field          the prime; the words of the modulus's coefficients, or None; a dict of settings
    element        the field; the element's words
    poly           the field; the words of the coefficients, or over GF(2) their packed bits
    factorization  the unit; a tuple of (poly, multiplicity); the printed form

Version 2 adds one kind. Each record has the lowest version that can hold it.

    named field    the text that names an extension field; a dict of settings
"""

import pickle
from typing import Any

from ._native import create, lib

VERSION = 2


def record(kind: str, *state: object, version: int = 1) -> tuple[Any, ...]:
    return load, (version, kind, *state)


def load(version: int, kind: str, *state: Any) -> object:
    # These classes import this module.
    from . import GF, Factorization

    match version, kind, state:
        case 1, "field", (prime, modulus, settings):
            return GF._load(int.from_bytes(prime, "little"), modulus, settings)
        case 2, "named field", (text, settings):
            return GF._load(text, None, settings)
        case 1, "element", (field, data):
            return field.from_value(*field._context.decode(data))
        case 1, "poly", (field, data):
            function = lib.ff_poly_from_bits if field.order == 2 else lib.ff_poly_from_coeffs
            return field._wrap(create(function, field._context.handle, data, len(data) // 8))
        case 1, "factorization", (unit, pairs, text):
            return Factorization._new(unit, pairs, None, text)
    raise pickle.UnpicklingError(f"cannot read a {kind} in version {version} of the format: upgrade fffactor")
