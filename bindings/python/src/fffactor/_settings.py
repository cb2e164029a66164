"""The settings of a field, and how they reach its C context."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any, Literal, TypedDict, cast, get_args

from ._errors import BadArgumentError
from ._interrupt import Progress
from ._native import Handle, check, lib, read_number
from ._numbers import choice, natural, pack

# Each name's position is its number in C.
Backend = Literal["portable", "avx2", "avx512"]
Algorithm = Literal[
    "automatic", "cantor_zassenhaus", "cantor_zassenhaus_subalgebra", "kaltofen_shoup", "berlekamp", "shoup"
]
DistinctDegreeMethod = Literal["automatic", "powering", "frobenius_matrix", "baby_giant"]
IrreducibilityTest = Literal["automatic", "rabin", "ben_or"]


class Settings(TypedDict, total=False):
    """How the calls over a field run. Only `seed` changes any result, and only those that are random."""

    seed: int
    threads: int
    search_effort: int
    memory_limit: int | None
    time_limit: float | None
    backend: Backend
    algorithm: Algorithm
    distinct_degree_method: DistinctDegreeMethod
    irreducibility_test: IrreducibilityTest
    progress: Callable[[Progress], object] | None


CHOICES = {
    "backend": (get_args(Backend), lib.ff_ctx_limit_backend, lib.ff_ctx_backend),
    "algorithm": (get_args(Algorithm), lib.ff_ctx_set_algorithm, lib.ff_ctx_algorithm),
    "distinct_degree_method": (
        get_args(DistinctDegreeMethod),
        lib.ff_ctx_set_distinct_degree_method,
        lib.ff_ctx_distinct_degree_method,
    ),
    "irreducibility_test": (
        get_args(IrreducibilityTest),
        lib.ff_ctx_set_irreducibility_test,
        lib.ff_ctx_irreducibility_test,
    ),
}


def limit(value: Any, name: str) -> Any:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number or None, not {type(value).__name__}")
    if not 0 < float(value) < math.inf:
        raise BadArgumentError(f"{name} must be positive and finite; None is no limit")
    return value


def apply(context: Handle, settings: Settings) -> None:
    for name, value in settings.items():
        if name in CHOICES:
            options, setter, _ = CHOICES[name]
            check(setter(context, choice(value, name, options)))
        elif name == "seed":
            check(lib.ff_ctx_set_seed(context, pack([natural(value, name, 256)], 4), 4))
        elif name == "threads":
            check(lib.ff_ctx_set_threads(context, natural(value, name)))
        elif name == "search_effort":
            check(lib.ff_ctx_set_search_effort(context, natural(value, name, 64)))
        elif name == "memory_limit":
            check(lib.ff_ctx_set_memory_limit(context, 0 if value is None else natural(limit(value, name), name)))
        elif name == "time_limit":
            milliseconds = 0 if value is None else max(round(limit(value, name) * 1000), 1)
            check(lib.ff_ctx_set_time_limit(context, natural(milliseconds, "time_limit in milliseconds", 64)))
        elif name != "progress":
            raise TypeError(f"{name!r} is no setting; the settings are {', '.join(Settings.__annotations__)}")
        elif value is not None and not callable(value):
            raise TypeError(f"progress must be a function or None, not {type(value).__name__}")


def read(context: Handle) -> Settings:
    settings = {
        "seed": read_number(lib.ff_ctx_seed, 4, context),
        "threads": lib.ff_ctx_threads(context),
        "search_effort": lib.ff_ctx_search_effort(context),
        "memory_limit": lib.ff_ctx_memory_limit(context) or None,
        "time_limit": lib.ff_ctx_time_limit(context) / 1000 or None,
    }
    return cast(Settings, settings | {name: names[getter(context)] for name, (names, _, getter) in CHOICES.items()})
