"""An exception for each status of the C library."""

from typing import ClassVar


class Error(Exception):
    """The base of the library's exceptions. `status` is the number of the C status."""

    status: ClassVar[int]


class BadArgumentError(Error, ValueError):
    """A value is out of range or ambiguous, or breaks a precondition."""

    status = 1


class NotPrimeError(Error, ValueError):
    """A number is not prime, or an order is not a prime power."""

    status = 2


class ReducibleModulusError(Error, ValueError):
    """An extension field's modulus is not irreducible."""

    status = 3


class FieldMismatchError(Error, ValueError):
    """An argument belongs to another field."""

    status = 4


class ZeroPolynomialError(Error, ZeroDivisionError, ValueError):
    """A division by zero, or another call that has no answer for zero."""

    status = 5


class ParseError(Error, ValueError):
    """Text could not be read. The message gives the column and the cause."""

    status = 6


class LimitError(Error, OverflowError):
    """An input or a result is over one of the library's limits."""

    status = 8


class OutOfMemoryError(Error, MemoryError):
    """The system or the field's `memory_limit` refused an allocation."""

    status = 9


class TimeLimitError(Error, TimeoutError):
    """The field's `time_limit` stopped the call."""

    status = 10


class UndecidedError(Error, ArithmeticError):
    """The answer needs integer factors that were not found within the budget."""

    status = 11


class UnsupportedError(Error, ValueError):
    """The method does not apply to this field."""

    status = 12


class InternalError(Error, RuntimeError):
    """A fault in the library. Every object is intact."""

    status = 13


BUFFER_TOO_SMALL = 7
BY_STATUS = {kind.status: kind for kind in Error.__subclasses__()}
