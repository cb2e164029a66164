"""Polynomials: reading them, factoring them and finding their roots."""

from __future__ import annotations

import math
from collections.abc import Iterable
from ctypes import byref, c_bool, c_size_t
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, get_args

from . import _pickles, _results
from ._arithmetic import Arithmetic
from ._context import ask
from ._element import Element
from ._errors import BadArgumentError
from ._native import Function, check, create, lib, new_sizes, read_number, read_text, read_words
from ._numbers import Order, choice, in_order, natural, prime_table
from ._results import Factorization

if TYPE_CHECKING:
    from ._field import GF

# Each name's number in C is its position plus one.
CrcNotation = Literal["full", "normal", "reversed", "koopman"]


def crc_number(notation: CrcNotation) -> int:
    return choice(notation, "notation", get_args(CrcNotation)) + 1


class Poly(Arithmetic):
    """An immutable polynomial over a finite field. Make one with `F.poly(...)` or from `F.x`."""

    __slots__ = ()

    def __init__(self) -> None:
        raise TypeError("a field makes polynomials: GF(7).poly('x^2 + 1')")

    @property
    def field(self) -> GF:
        return self._field

    @property
    def degree(self) -> int:
        """The degree, which is -1 for zero."""
        return self._degree

    @property
    def leading_coefficient(self) -> Element:
        """The coefficient of the highest term, or zero for zero."""
        return self.coefficient(max(self._degree, 0))

    def coefficients(self, *, order: Order = "ascending") -> list[Element]:
        """The coefficients, the constant term first unless `order` is "descending". `values` is much faster."""
        return [Element._new(self._field, value) for value in self.values(order=order)]

    def values(self, *, order: Order = "ascending") -> list[int]:
        """The `Element.value` of each coefficient, in the order of `coefficients`."""
        return in_order(self._field._context.decode(self._words()), order)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """`values` for `numpy.array`: as uint64 if every element's value fits, or else as objects."""
        if copy is False:
            raise BadArgumentError("the coefficients of a polynomial can only be copied")
        default = "uint64" if self._field._context.bits <= 64 else object
        return import_module("numpy").array(self.values(), default if dtype is None else dtype)

    def bits(self) -> int:
        """Over GF(2), the integer whose bit i is the coefficient of x^i."""
        return int.from_bytes(self._bits(), "little")

    def crc(self, notation: CrcNotation) -> int:
        """Over GF(2), the CRC constant whose width is the degree."""
        return read_number(lib.ff_poly_crc, (self._degree + 64) // 64, self._handle, crc_number(notation))

    def _factoring(self, function: Function) -> Function:
        return self._field._context.factoring(function, self._degree)

    def _factorization(self, function: Function, *arguments: object) -> Factorization:
        return _results.factorization(self._field, create(self._factoring(function), self._handle, *arguments))

    def factor(self, *, max_degree: SupportsIndex | None = None) -> Factorization:
        """The unit and the monic irreducible factors: all, or those of degree up to `max_degree`."""
        if max_degree is None:
            parts = self._factor_quickly(Element)
            return Factorization._new(*parts, "") if parts else self._factorization(lib.ff_factor)
        return self._factorization(lib.ff_factor_up_to, natural(max_degree, "max_degree"))

    def factor_square_free(self) -> Factorization:
        """For each multiplicity that occurs, the product of the irreducible factors that have it."""
        return self._factorization(lib.ff_factor_square_free)

    def factor_distinct_degree(self) -> dict[int, Poly]:
        """For a square-free polynomial, the product of the monic irreducible factors of each degree."""
        capacity = math.isqrt(2 * max(self._degree, 0)) + 1
        degrees = new_sizes(capacity)
        products = self._factorization(lib.ff_factor_distinct_degree, degrees, capacity)
        return {degree: product for degree, (product, _) in zip(degrees[:], products, strict=False)}

    def factor_equal_degree(self, degree: SupportsIndex) -> Factorization:
        """`factor`, for a product of distinct irreducibles of this degree."""
        return self._factorization(lib.ff_factor_equal_degree, natural(degree, "degree"))

    def degree_pattern(self) -> list[tuple[int, int]]:
        """The degree and the multiplicity of each irreducible factor, sorted, without finding the factors."""
        capacity, count = max(self._degree, 0), c_size_t()
        degrees, multiplicities = new_sizes(capacity), new_sizes(capacity)
        check(self._factoring(lib.ff_degree_pattern)(self._handle, degrees, multiplicities, capacity, byref(count)))
        return list(zip(degrees[: count.value], multiplicities[: count.value], strict=True))

    def roots(self) -> list[tuple[Element, int]]:
        """The distinct roots in the field with their multiplicities, sorted by value."""
        return _results.roots(self._field, create(self._factoring(lib.ff_find_roots), self._handle))

    def one_root(self) -> Element | None:
        """A root, or None. The choice depends only on the set of roots."""
        found, words = c_bool(), self._field._context.words
        root = read_words(self._factoring(lib.ff_find_one_root), words, self._handle, then=(byref(found),))
        return Element._from_words(self._field, root) if found else None

    def is_irreducible(self) -> bool:
        """Tests irreducibility without factoring. Constants are not irreducible."""
        return ask(self._factoring(lib.ff_is_irreducible), self._handle)

    def is_square_free(self) -> bool:
        """Whether no irreducible divides this twice. That is false for zero."""
        return ask(self._factoring(lib.ff_is_square_free), self._handle)

    def is_primitive(self, *, primes: Iterable[SupportsIndex] = ()) -> bool:
        """Whether this is irreducible of a degree n, and x has order q^n - 1 modulo it.

        Raises `UndecidedError` if q^n - 1 is too hard to factor; `primes` may supply any of its primes.
        """
        return ask(self._field._context.bind(lib.ff_is_primitive), self._handle, *prime_table(primes))

    def order(self, *, primes: Iterable[SupportsIndex] = ()) -> int:
        """The least e > 0 for which this, without its factors x, divides x^e - 1. See `is_primitive`."""
        context = self._field._context
        words = max(self._degree, 0) * context.bits // 64 + 1
        return read_number(context.bind(lib.ff_order), words, self._handle, *prime_table(primes), then=(None,))

    def __str__(self) -> str:
        return read_text(lib.ff_poly_format, self._handle)

    def __repr__(self) -> str:
        return f"{self._field!r}.poly({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.record("poly", self._field, self._compact())


@_pickles.reader(1, "poly")
def read_poly(field: GF, data: bytes) -> Poly:
    function = lib.ff_poly_from_bits if field.order == 2 else lib.ff_poly_from_coeffs
    return field._wrap(create(function, field._context.handle, data, len(data) // 8))
