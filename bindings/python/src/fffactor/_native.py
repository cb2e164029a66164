"""Loads the C library, and handles its ownership, failures and output buffers."""

import ctypes
import sys
from collections.abc import Callable
from ctypes import byref, c_size_t, c_void_p
from functools import partial
from pathlib import Path
from typing import Any

from ._errors import BUFFER_TOO_SMALL, BY_STATUS, BadArgumentError, Error, InternalError
from ._signatures import SIGNATURES

MAX_DEGREE_GF2 = 1 << 28
MAX_DEGREE = 1 << 24

TYPES: dict[str, Any] = {
    "void": None,
    "bool": ctypes.c_bool,
    "int32": ctypes.c_int32,
    "int64": ctypes.c_int64,
    "uint64": ctypes.c_uint64,
    "size": c_size_t,
    "status": ctypes.c_int32,
    "text": ctypes.c_char_p,
    "pointer": c_void_p,
}

Function = Callable[..., Any]


def load() -> ctypes.CDLL:
    if sys.byteorder != "little":
        raise ImportError("the fffactor package needs a little-endian machine")
    # A CDLL releases the GIL for the length of each call.
    library = ctypes.CDLL(str(Path(__file__).with_name("libfffactor.so")))
    for name, signature in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, *function.argtypes = (TYPES[kind] for kind in signature.split())
    return library


lib = load()


def frameless_method(function: Function) -> Any:
    """A method that calls `function(self)` with no Python frame in between.

    Python runs signal handlers on entering a frame. In a finalizer or a ctypes callback, it then
    prints their KeyboardInterrupt and drops it.
    """
    return property(partial(partial, function))


class Handle(c_void_p):
    """Owns a C handle. It exists before the call that fills it, so no exception can leak that."""

    __del__ = frameless_method(lib.ff_free)


def failure(status: int) -> Error:
    message = lib.ff_last_error() or lib.ff_strerror(status)
    return BY_STATUS.get(status, InternalError)(message.decode(errors="replace"))


def check(status: int) -> None:
    if status:
        raise failure(status)


def create(function: Function, *arguments: object) -> Handle:
    """Calls a function whose last parameter receives a handle."""
    handle = Handle()
    check(function(*arguments, byref(handle)))
    return handle


def rounded(length: int) -> int:
    # ctypes keeps a type for each length of array, so the lengths are rounded to a few.
    return 1 << max(length - 1, 0).bit_length()


def new_words(count: int) -> "ctypes.Array[ctypes.c_char]":
    return ctypes.create_string_buffer(8 * rounded(count))


def new_sizes(count: int) -> "ctypes.Array[c_size_t]":
    """Room for `count` values of type `size_t`, which may be narrower than a word."""
    return (c_size_t * rounded(count))()


def read_words(function: Function, count: int, *arguments: object, then: tuple[object, ...] = ()) -> bytes:
    """Calls a function that writes `count` words, after `arguments` and before those in `then`."""
    out = new_words(count)
    check(function(*arguments, out, count, *then))
    return bytes(memoryview(out)[: 8 * count])


def read_number(function: Function, count: int, *arguments: object, then: tuple[object, ...] = ()) -> int:
    return int.from_bytes(read_words(function, count, *arguments, then=then), "little")


def read_text(function: Function, *arguments: object) -> str:
    """Calls one of the printing functions."""
    needed = c_size_t(256)
    while True:
        out = new_words(needed.value // 8 + 1)
        status = function(*arguments, out, len(out), byref(needed))
        if status != BUFFER_TOO_SMALL:
            check(status)
            return out.value.decode()


def c_string(text: str) -> bytes:
    if "\0" in text:
        raise BadArgumentError("the text holds a NUL character")
    return text.encode()
