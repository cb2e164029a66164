"""Elements of a field."""

from __future__ import annotations

from ctypes import byref, c_bool
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from . import _pickles
from ._errors import ZeroPolynomialError
from ._native import create, lib, read_text, read_words
from ._numbers import integer, is_integer_type

if TYPE_CHECKING:
    from ._field import GF
    from ._poly import Poly

Scalar: TypeAlias = "Element | SupportsIndex"


def is_scalar(value: object) -> bool:
    return isinstance(value, Element) or is_integer_type(type(value))


class Element:
    """An immutable member of a field. Make one with `F(3)`, `F("a + 1")` or `F.from_value(0x53)`."""

    __slots__ = ("_field", "_value")
    __array_ufunc__ = None
    _field: GF
    _value: int

    def __init__(self) -> None:
        raise TypeError("call a field to make an element: GF(7)(3)")

    @staticmethod
    def _new(field: GF, value: int) -> Element:
        self = object.__new__(Element)
        self._field, self._value = field, value
        return self

    @staticmethod
    def _from_words(field: GF, data: bytes) -> Element:
        return Element._new(field, field._context.decode(data)[0])

    def _words(self) -> tuple[bytes, int]:
        context = self._field._context
        return context.encode([self._value]), context.words

    def _constant(self) -> Poly:
        return self._field._from_values([self._value])

    @property
    def field(self) -> GF:
        return self._field

    @property
    def value(self) -> int:
        """The residue, or in GF(p^k) the integer whose digit i in base p is the coefficient of a^i."""
        return self._value

    def sqrt(self) -> Element | None:
        """The square root with the smaller value, or None if this is no square."""
        context, found = self._field._context, c_bool()
        root = read_words(context.factoring(lib.ff_sqrt, 1), context.words, *self._words(), then=(byref(found),))
        return Element._from_words(self._field, root) if found else None

    def minimal_polynomial(self) -> Poly:
        """The monic polynomial of least degree over the prime subfield that has this root."""
        function = self._field._context.factoring(lib.ff_minimal_polynomial, 1)
        return self._field.prime_subfield._wrap(create(function, *self._words()))

    def _combine(self, operation: str, other: Scalar) -> Element:
        if not is_scalar(other):
            return NotImplemented  # type: ignore[no-any-return]
        field, other = self._field, self._field(other)
        if field.degree == 1:
            return Element._new(field, getattr(self._value, operation)(other._value) % field.order)
        result: Poly = getattr(self._constant(), operation)(other)
        return result.coefficient(0)

    def __add__(self, other: Scalar) -> Element:
        return self._combine("__add__", other)

    def __sub__(self, other: Scalar) -> Element:
        return self._combine("__sub__", other)

    def __rsub__(self, other: Scalar) -> Element:
        return self._combine("__rsub__", other)

    def __mul__(self, other: Scalar) -> Element:
        return self._combine("__mul__", other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Scalar) -> Element:
        return self * self._field(other)._inverse() if is_scalar(other) else NotImplemented

    def __rtruediv__(self, other: Scalar) -> Element:
        return self._inverse() * other if is_scalar(other) else NotImplemented

    def __neg__(self) -> Element:
        return 0 - self

    def __pos__(self) -> Element:
        return self

    def _inverse(self) -> Element:
        if not self:
            raise ZeroPolynomialError("division by zero")
        return (1 // self._constant()).coefficient(0)

    def __pow__(self, exponent: SupportsIndex) -> Element:
        exponent = integer(exponent, "an exponent")
        base = self._inverse() if exponent < 0 else self
        return pow(base._constant(), abs(exponent), self._field.x).coefficient(0)

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Element):
            return self._value == other._value and self._field == other._field
        if is_integer_type(type(other)):
            # Only the least residue is equal, since equal objects must have one hash.
            return self._value == integer(other, "the operand") < self._field.characteristic
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._value)

    def __bool__(self) -> bool:
        return self._value != 0

    def __int__(self) -> int:
        return self._value

    def __str__(self) -> str:
        return read_text(lib.ff_element_format, self._field._context.handle, *self._words())

    def __repr__(self) -> str:
        return f"{self._field!r}({str(self) if self._field.degree == 1 else repr(str(self))})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.record("element", self._field, self._words()[0])


_pickles.reader(1, "element")(lambda field, data: field.from_value(*field._context.decode(data)))
