"""Factorizations and lists of roots."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

from . import _pickles
from ._element import Element
from ._native import Handle, create, lib, read_text, read_words

if TYPE_CHECKING:
    from ._field import GF
    from ._poly import Poly


class Factorization(Sequence[tuple["Poly", int]]):
    """A `unit`, and a sequence of distinct monic factors with their multiplicities."""

    __slots__ = ("_handle", "_pairs", "_text", "_unit")
    _unit: Element
    _pairs: tuple[tuple[Poly, int], ...]
    # C cannot rebuild a factorization from its parts, so an unpickled one has its text and no handle.
    _handle: Handle | None
    _text: str

    def __init__(self) -> None:
        raise TypeError("a factorization comes from `Poly.factor`")

    @staticmethod
    def _new(unit: Element, pairs: tuple[tuple[Poly, int], ...], handle: Handle | None, text: str) -> Factorization:
        self = object.__new__(Factorization)
        self._unit, self._pairs, self._handle, self._text = unit, pairs, handle, text
        return self

    @property
    def unit(self) -> Element:
        """The leading coefficient of the polynomial that was factored."""
        return self._unit

    def expand(self) -> Poly:
        """The unit times each factor to its multiplicity."""
        if self._handle is None:
            return math.prod((factor**power for factor, power in self), start=self._unit._constant())
        field = self._unit.field
        return field._wrap(create(field._context.bind(lib.ff_factors_expand), self._handle))

    def __len__(self) -> int:
        return len(self._pairs)

    @overload
    def __getitem__(self, index: int) -> tuple[Poly, int]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[tuple[Poly, int]]: ...
    def __getitem__(self, index: int | slice) -> tuple[Poly, int] | Sequence[tuple[Poly, int]]:
        return self._pairs[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Factorization):
            return NotImplemented
        return (self._unit, self._pairs) == (other._unit, other._pairs)

    def __hash__(self) -> int:
        return hash((self._unit, self._pairs))

    def __str__(self) -> str:
        return self._text or read_text(lib.ff_factors_format, self._handle)

    def __repr__(self) -> str:
        return f"<Factorization over {self._unit.field}: {self}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.record("factorization", self._unit, self._pairs, str(self))


def factorization(field: GF, handle: Handle) -> Factorization:
    unit = Element._from_words(field, read_words(lib.ff_factors_unit, field._context.words, handle))
    pairs = tuple(
        (
            field._wrap(create(lib.ff_poly_clone, lib.ff_factors_poly(handle, index))),
            lib.ff_factors_multiplicity(handle, index),
        )
        for index in range(lib.ff_factors_len(handle))
    )
    return Factorization._new(unit, pairs, handle, "")


def roots(field: GF, handle: Handle) -> list[tuple[Element, int]]:
    return [
        (
            Element._from_words(field, read_words(lib.ff_roots_value, field._context.words, handle, index)),
            lib.ff_roots_multiplicity(handle, index),
        )
        for index in range(lib.ff_roots_len(handle))
    ]


_pickles.reader(1, "factorization")(lambda unit, pairs, text: Factorization._new(unit, pairs, None, text))
