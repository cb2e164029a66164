"""Finite fields."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any, SupportsIndex

from . import _lists, _pickles, _results, _settings
from ._compat import Unpack
from ._context import Context
from ._element import Element
from ._elementwise import Elementwise
from ._errors import BadArgumentError, NotPrimeError
from ._interrupt import watched
from ._native import Function, Handle, c_string, check, create, lib, read_text
from ._numbers import natural, number_words
from ._poly import Poly
from ._results import Factorization
from ._settings import Settings


def open_like(settings: Settings, function: Function, *arguments: object) -> Handle:
    """Makes a context with `function(model, *arguments)`, which the limits in `settings` and Ctrl-C can stop."""
    model = create(lib.ff_ctx_new, 2, 0)
    _settings.apply(model, settings)
    return without_callback(create(partial(watched, model, settings.get("progress"), function), *arguments))


def without_callback(handle: Handle) -> Handle:
    # A new context inherits the callback of the call that made it, which is gone.
    check(lib.ff_ctx_set_progress(handle, None, None))
    return handle


def field_text(order: SupportsIndex | str, modulus: Poly | str | SupportsIndex | None) -> str:
    if not isinstance(order, str):
        number = natural(order, "the order of a field", None)
        order = hex(number) if number >> 64 else str(number)
    if modulus is None:
        return order
    if isinstance(modulus, Poly):
        if not modulus.field._is_prime_field():
            raise BadArgumentError(f"the modulus must be over a prime field, not over {modulus.field}")
    elif not isinstance(modulus, str):
        modulus = hex(natural(modulus, "a modulus that is no text or polynomial", None))
    return f"GF({order}, {modulus})"


def open_word_prime(order: object) -> Handle | None:
    """The common case, which needs no text and is too quick to be worth watching."""
    if type(order) is int and 0 <= order < 1 << 64:
        with suppress(NotPrimeError):
            return create(lib.ff_ctx_new, order, 0)
    return None


class GF(Elementwise):
    """An immutable finite field, with the settings for the calls over it.

    `GF(7)`, `GF(2**8)`, `GF("2^255 - 19")`, `GF(2**8, "x^8 + x^4 + x^3 + x + 1")`, `GF(2**8, 0x11B, threads=4)`.
    Fields are equal if their primes and monic moduli are, whatever their settings.
    """

    __slots__ = ("_chosen", "_text")
    _chosen: Settings
    # What named the field. It says more than the modulus: the generator's name, and who chose the modulus.
    _text: str | None

    def __init__(
        self,
        order: SupportsIndex | str,
        modulus: Poly | str | SupportsIndex | None = None,
        **settings: Unpack[Settings],
    ) -> None:
        text = field_text(order, modulus)
        handle = open_word_prime(order) if modulus is None else None
        handle = handle or open_like(settings, lib.ff_ctx_parse_like, c_string(text))
        _settings.apply(handle, settings)
        self._start(handle, settings, text)
        if isinstance(modulus, Poly) and modulus.field.order != self.characteristic:
            raise BadArgumentError(f"the modulus is over {modulus.field}, which is not the prime subfield")

    def _start(self, handle: Handle, settings: Settings, text: str | None) -> None:
        self._context, self._chosen, self._text = Context(handle, settings.get("progress")), settings, text

    @staticmethod
    def _new(handle: Handle, settings: Settings, text: str | None = None) -> GF:
        """`handle` has the settings already."""
        self = object.__new__(GF)
        self._start(handle, settings, text)
        return self

    @staticmethod
    def _load(source: int | str, modulus: bytes | None, settings: Settings) -> GF:
        """A stored field, from its text or its prime and modulus. The stored limits apply only afterwards."""
        # An extension may have inherited an algorithm that it would refuse, and does so again here.
        first: Settings = {"algorithm": settings.pop("algorithm")} if "algorithm" in settings else {}
        if isinstance(source, str):
            field = GF._new(open_like(first, lib.ff_ctx_parse_like, c_string(source)), first, source)
        else:
            field = GF._new(open_like(first, lib.ff_ctx_new_big_like, *number_words(source)), first)
        if modulus is not None:
            field = field.extension(field.poly_from_values(field._context.decode(modulus)))
        return field.with_settings(**settings)

    def with_settings(self, **settings: Unpack[Settings]) -> GF:
        """An equal field with some settings changed. `G.poly(f)` moves a polynomial to it without a copy."""
        handle = create(lib.ff_ctx_clone, self._context.handle)
        _settings.apply(handle, settings)
        return GF._new(handle, self._chosen | settings, self._text)

    @property
    def settings(self) -> Settings:
        """A copy of the settings. Its "backend" is the one in use, and "search_effort" is there only if it was set."""
        settings = _settings.read(self._context.handle) | {"progress": self._context.progress}
        if "search_effort" not in self._chosen:
            del settings["search_effort"]
        return settings

    def extension(self, modulus: Poly | SupportsIndex) -> GF:
        """Extends this field by an irreducible polynomial, or by the default modulus of a degree."""
        context = self._context
        if isinstance(modulus, Poly):
            return self._derive(create(context.bind(lib.ff_ctx_new_extension), modulus._handle))
        degree = natural(modulus, "the degree")
        handle = create(context.bind(lib.ff_ctx_new_default_extension), degree)
        return self._derive(
            handle, f"GF({context.prime:#x}^{degree})" if degree > 1 and self._is_prime_field() else None
        )

    def _derive(self, handle: Handle, text: str | None = None) -> GF:
        return GF._new(without_callback(handle), self._chosen, text)

    @property
    def characteristic(self) -> int:
        """The prime p."""
        return self._context.prime

    @property
    def degree(self) -> int:
        """k, where the field has p^k elements."""
        return self._context.degree

    @property
    def order(self) -> int:
        """The number of elements."""
        return self._context.order

    @property
    def prime_subfield(self) -> GF:
        """GF(p), with the same settings."""
        return self._derive(create(lib.ff_ctx_prime_subfield, self._context.handle))

    @property
    def base(self) -> GF:
        """The field that the modulus is over, with the same settings: GF(p), unless this is a tower."""
        return self._derive(create(lib.ff_ctx_base, self._context.handle))

    def _is_tower(self) -> bool:
        return not self.base._is_prime_field()

    def _is_prime_field(self) -> bool:
        # A linear modulus also gives degree 1.
        return self.degree == 1 and self == self.prime_subfield

    @property
    def modulus(self) -> Poly | None:
        """The monic modulus as a polynomial over `base`, or None for a prime field."""
        if self._is_prime_field():
            return None
        return self.base._wrap(create(lib.ff_ctx_modulus, self._context.handle))

    @property
    def a(self) -> Element:
        """The root of an extension field's modulus. In a tower, it is the lowest one's; see `generator`."""
        if self._is_prime_field():
            raise AttributeError("a prime field has no modulus, and so no root `a`")
        return self("a")

    @property
    def generator(self) -> Element:
        """The root of the modulus: `a`, or in a tower `b`, `c`, and so on."""
        modulus = self.modulus
        if modulus is None:
            raise AttributeError("a prime field has no modulus, and so no generator")
        return self.from_value(modulus.field.order if modulus.degree > 1 else (-modulus.coefficient(0)).value)

    def factor_batch(self, polys: Iterable[Poly]) -> list[Factorization]:
        """`Poly.factor` for each, in one call across this field's threads. Raises the first failure."""
        return _lists.batch(self, lib.ff_factor_batch, polys, _results.factorization)

    def roots_batch(self, polys: Iterable[Poly]) -> list[list[tuple[Element, int]]]:
        """`Poly.roots` for each, as in `factor_batch`."""
        return _lists.batch(self, lib.ff_find_roots_batch, polys, _results.roots)

    def is_irreducible_batch(self, polys: Iterable[Poly]) -> list[bool]:
        """`Poly.is_irreducible` for each, as in `factor_batch`."""
        return _lists.batch_of_tests(self, lib.ff_is_irreducible_batch, polys)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GF):
            return NotImplemented
        return self is other or bool(lib.ff_ctx_same_field(self._context.handle, other._context.handle))

    def __hash__(self) -> int:
        return hash((self.characteristic, self.degree))

    def __str__(self) -> str:
        return read_text(lib.ff_ctx_format, self._context.handle)

    def __repr__(self) -> str:
        if self._is_prime_field():
            return str(self)
        if self._is_tower():
            return f"GF({str(self)!r})"
        return f"GF({self.characteristic}**{self.degree}, {str(self.modulus)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain values only, so that a pickle needs no other package. The cap on the back end is kept as given.
        current: dict[str, object] = {**self.settings, "backend": str(self._chosen.get("backend"))}
        settings = {name: current[name] for name in self._chosen if name != "progress"}
        if (self._text is not None and self.degree > 1) or self._is_tower():
            return _pickles.record("named field", self._text or str(self), settings, version=2)
        modulus = None if self.modulus is None else self.modulus._words()
        return _pickles.record("field", number_words(self.characteristic)[0], modulus, settings)


@_pickles.reader(1, "field")
def read_field(prime: bytes, modulus: bytes | None, settings: Settings) -> GF:
    return GF._load(int.from_bytes(prime, "little"), modulus, settings)


@_pickles.reader(2, "named field")
def read_named_field(text: str, settings: Settings) -> GF:
    return GF._load(text, None, settings)
