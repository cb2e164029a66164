"""Many coefficients, and NumPy."""

import random
import subprocess
import sys

import numpy as np
import pytest
from fffactor import GF, BadArgumentError


def python_steps(task):
    """How many lines of Python a task runs."""
    events = []

    def trace(*_):
        events.append(None)
        return trace

    sys.settrace(trace)
    try:
        task()
    finally:
        sys.settrace(None)
    return len(events)


@pytest.mark.parametrize("order", [2, 65537, 2**64 - 59, 2**64, 9])
def test_a_million_coefficients_take_no_python_loop(order):
    field = GF(order)
    values = np.random.default_rng(1).integers(0, order, 10**6, dtype=np.uint64)
    values[-1] = 1
    listed = values.tolist()
    build = field.poly if field.degree == 1 else field.poly_from_values

    def there_and_back():
        assert build(listed).values() == listed
        assert np.array_equal(np.array(build(values)), values)

    assert python_steps(there_and_back) < 2000


@pytest.mark.parametrize("dtype", ["int8", "uint8", ">i4", "int64", "uint64", object])
def test_arrays_of_any_integer_type_and_stride(dtype):
    array = np.arange(20).astype(dtype)[::-3]
    assert GF(7).poly(array) == GF(7).poly(list(array)) == GF(7).poly(range(19, 0, -3))


@pytest.mark.parametrize("p", [7, 2**64 - 59, 2**127 - 1])
def test_integers_of_any_size_and_sign_are_reduced(p):
    generator = random.Random(p)
    for bits in 10, 63, 64, 200:
        integers = [generator.randrange(-(2**bits), 2**bits) for _ in range(50)] + [1]
        assert np.array(GF(p).poly(integers)).tolist() == [n % p for n in integers]


def test_numpy_scalars_and_bad_arrays():
    field = GF(np.int64(7))
    assert np.int64(3) * field.x == field.poly("3x")
    for array in np.ones(3), np.ones(3, bool), [np.True_], np.ma.array([1, 2], mask=[0, 1]), np.poly1d([1, 2]):
        with pytest.raises(TypeError):
            field.poly(array)
    with pytest.raises(BadArgumentError):
        field.poly(np.ones((2, 2), int))


def test_numpy_is_not_needed():
    script = "import sys; sys.modules['numpy'] = None; from fffactor import GF; GF(7).poly([1, 2]).factor()"
    subprocess.run([sys.executable, "-c", script], check=True)
