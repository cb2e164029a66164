"""Ownership in the classes that the accelerator replaces."""

import gc
import sys
import weakref

import pytest
from fffactor import GF, Element, Poly


def test_operators_leave_no_references_behind():
    F = GF(3**5)
    a, f = F.a, F.x**3 + F.a

    def work():
        with pytest.raises(ZeroDivisionError):
            a / (a - a)
        with pytest.raises(ZeroDivisionError):
            f % (f - f)
        return a * a + 1, f * f // f % (f + a), str(f * f), list((f * f).factor())

    def counts():
        gc.collect()
        return [sys.getrefcount(item) for item in (F, F._context, a, f, Element, Poly)]

    before = counts()
    for _ in range(50):
        work()
    assert counts() == before


def test_results_outlive_what_made_them():
    def make():
        f = GF(7).x ** 2 - 1
        return (f * f).factor()[0][0], f.factor().unit + f.factor().unit

    factor, two = make()
    gc.collect()
    assert (str(factor * factor), two * two) == ("x^2 + 2*x + 1", 4)


def test_a_cycle_through_the_progress_function_is_collected():
    def progress(report):
        pass

    F = GF(7, progress=progress)
    progress.kept = F(3) * F(2), F.x * F.x
    gone = weakref.ref(progress)
    del F, progress
    gc.collect()
    assert gone() is None


def test_an_object_that_no_field_made_raises():
    for kind in Element, Poly:
        blank = kind.__new__(kind)
        with pytest.raises(AttributeError):
            blank * blank
