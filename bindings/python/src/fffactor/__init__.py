"""Factoring, irreducibility and roots of polynomials over any finite field.

>>> from fffactor import GF
>>> print(GF(7).poly("x^3 - 1").factor())
(x + 3) * (x + 5) * (x + 6)
"""

from ._element import Element
from ._errors import (
    BadArgumentError,
    Error,
    FieldMismatchError,
    InternalError,
    LimitError,
    NotPrimeError,
    OutOfMemoryError,
    ParseError,
    ReducibleModulusError,
    TimeLimitError,
    UndecidedError,
    UnsupportedError,
    ZeroPolynomialError,
)
from ._field import GF
from ._finder import RootFinder
from ._interrupt import Progress
from ._native import lib as _lib
from ._poly import Poly
from ._results import Factorization
from ._settings import Settings

__all__ = [
    "GF",
    "BadArgumentError",
    "Element",
    "Error",
    "Factorization",
    "FieldMismatchError",
    "InternalError",
    "LimitError",
    "NotPrimeError",
    "OutOfMemoryError",
    "ParseError",
    "Poly",
    "Progress",
    "ReducibleModulusError",
    "RootFinder",
    "Settings",
    "TimeLimitError",
    "UndecidedError",
    "UnsupportedError",
    "ZeroPolynomialError",
]
__version__: str = _lib.ff_version().decode()

# Tracebacks and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
