"""Finite fields."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any, SupportsIndex, Unpack

from . import _lists, _pickles, _results, _settings
from ._builders import Builders
from ._context import Context
from ._element import Element
from ._errors import BadArgumentError, NotPrimeError
from ._interrupt import detached
from ._native import Handle, c_string, check, create, lib, read_text
from ._numbers import natural, number_words
from ._poly import Poly
from ._results import Factorization
from ._settings import Settings


def parse(text: str) -> Handle:
    data = c_string(text)
    return detached(lambda: create(lib.ff_ctx_parse, data, 0))


def open_field(order: SupportsIndex | str, modulus: Poly | str | SupportsIndex | None) -> Handle:
    if not isinstance(order, str):
        number = natural(order, "the order of a field", None)
        if modulus is None and not number >> 64:
            # The common case needs no text and no thread.
            with suppress(NotPrimeError):
                return create(lib.ff_ctx_new, number, 0)
        order = hex(number) if number >> 64 else str(number)
    if modulus is None:
        return parse(order)
    if isinstance(modulus, Poly):
        base = modulus.field
        if not base._is_prime_field():
            raise BadArgumentError(f"the modulus must be over a prime field, not over {base}")
        handle = parse(f"GF({order}, {modulus})")
        if GF._new(handle, {}).characteristic != base.order:
            raise BadArgumentError(f"the modulus is over {base}, which is not the prime subfield")
        return handle
    if not isinstance(modulus, str):
        modulus = hex(natural(modulus, "a modulus that is no text or polynomial", None))
    return parse(f"GF({order}, {modulus})")


class GF(Builders):
    """An immutable finite field, with the settings for the calls over it.

    `GF(7)`, `GF(2**8)`, `GF("2^255 - 19")`, `GF(2**8, "x^8 + x^4 + x^3 + x + 1")`, `GF(2**8, 0x11B, threads=4)`.
    Fields are equal if their primes and monic moduli are, whatever their settings.
    """

    __slots__ = ("_chosen",)
    _chosen: Settings

    def __init__(
        self,
        order: SupportsIndex | str,
        modulus: Poly | str | SupportsIndex | None = None,
        **settings: Unpack[Settings],
    ) -> None:
        self._start(open_field(order, modulus), settings)

    def _start(self, handle: Handle, settings: Settings) -> None:
        _settings.apply(handle, settings)
        self._context, self._chosen = Context(handle, settings.get("progress")), settings

    @staticmethod
    def _new(handle: Handle, settings: Settings) -> GF:
        self = object.__new__(GF)
        self._start(handle, settings)
        return self

    @staticmethod
    def _prime_field(prime: int) -> GF:
        make = partial(create, lib.ff_ctx_new_big, *number_words(prime), 0)
        return GF._new(detached(make) if prime >> 64 else make(), {})

    def with_settings(self, **settings: Unpack[Settings]) -> GF:
        """An equal field with some settings changed. `G.poly(f)` moves a polynomial to it without a copy."""
        return GF._new(create(lib.ff_ctx_clone, self._context.handle), self._chosen | settings)

    @property
    def settings(self) -> Settings:
        """A copy of all the settings. Its "backend" is the one in use."""
        return _settings.read(self._context.handle) | {"progress": self._context.progress}

    def extension(self, modulus: Poly | SupportsIndex) -> GF:
        """Extends a prime field by an irreducible polynomial, or by the default modulus of a degree."""
        context = self._context
        if isinstance(modulus, Poly):
            handle = create(context.bind(lib.ff_ctx_new_extension), modulus._handle)
        else:
            handle = create(context.bind(lib.ff_ctx_new_default_extension), natural(modulus, "the degree"))
        return self._derive(handle)

    def _derive(self, handle: Handle) -> GF:
        # The new context may have inherited the callback of the call that made it, which is gone.
        check(lib.ff_ctx_set_progress(handle, None, None))
        return GF._new(handle, self._chosen)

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

    def _is_prime_field(self) -> bool:
        # A linear modulus also gives degree 1.
        return self.degree == 1 and self == self.prime_subfield

    @property
    def modulus(self) -> Poly | None:
        """The monic modulus as a polynomial over GF(p), or None for a prime field."""
        if self._is_prime_field():
            return None
        return self.prime_subfield._wrap(create(lib.ff_ctx_modulus, self._context.handle))

    @property
    def a(self) -> Element:
        """The root of an extension field's modulus."""
        if self._is_prime_field():
            raise AttributeError("a prime field has no modulus, and so no root `a`")
        return self("a")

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
        return f"GF({self.characteristic}**{self.degree}, {str(self.modulus)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain values only, so that a pickle needs no other package. The cap on the back end is kept as given.
        current: dict[str, object] = {**self.settings, "backend": str(self._chosen.get("backend"))}
        settings = {name: current[name] for name in self._chosen if name != "progress"}
        modulus = None if self.modulus is None else self.modulus._words()
        return _pickles.record("field", number_words(self.characteristic)[0], modulus, settings)
