"""A `size_t` of 32 bits, as far as a machine with 64 can imitate one."""

import ctypes

import pytest
from fffactor import GF, LimitError, _native, _numbers

F = GF(7)
BIG = 2**32 + 2


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    assert _numbers.natural.__defaults__ == (8 * ctypes.sizeof(ctypes.c_size_t),)
    monkeypatch.setattr(_numbers.natural, "__defaults__", (32,))
    monkeypatch.setattr(_native, "c_size_t", ctypes.c_uint32)


@pytest.mark.parametrize(
    "code",
    [
        "F.x.coefficient(BIG)",
        "F.x.truncate(BIG)",
        "F.x.partial_gcd(F.x, BIG)",
        "F.x.factor(max_degree=BIG)",
        "F.with_settings(memory_limit=BIG)",
        "F.root_finder(BIG)",
    ],
)
def test_a_size_is_refused_and_never_wrapped(code):
    with pytest.raises(LimitError, match="2\\^32"):
        eval(code)


def test_words_keep_their_64_bits():
    assert F.random_irreducible(20, stream=BIG) != F.random_irreducible(20, stream=2)
    assert F.with_settings(search_effort=BIG, time_limit=BIG).settings["search_effort"] == BIG
    assert F.root_of_unity(BIG) is None and F(1).nth_root(BIG) == 1


def test_arrays_of_sizes_are_read_at_their_own_width(monkeypatch):
    def pattern(context, f, degrees, multiplicities, capacity, count):
        for out, sizes in (degrees, [1, 2]), (multiplicities, [3, 4]):
            ctypes.memmove(out, (ctypes.c_uint32 * 2)(*sizes), 8)
        count._obj.value = 2
        return 0

    monkeypatch.setattr(_native.lib, "ff_degree_pattern", pattern)
    assert (F.x**11).degree_pattern() == [(1, 3), (2, 4)]
