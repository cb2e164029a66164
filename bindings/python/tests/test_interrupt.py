"""Ctrl-C, progress functions and the GIL."""

import subprocess
import sys

import pytest
from fffactor import GF, TimeLimitError

# The calls in these scripts would run for hours, so a fault shows as a child that never ends.
PRELUDE = """
import os, signal, sys, threading
from fffactor import GF

signal.signal(signal.SIGINT, signal.default_int_handler)
F = GF(2**61 - 1)
f = F.poly("x^2000000 + x + 3")

def wait_until_in_a_native_call(thread):
    "Returns once this thread has had many turns while the other stayed at one instruction."
    last, turns = None, 0
    while turns < 1000:
        frame = sys._current_frames()[thread.ident]
        place = frame.f_code, frame.f_lasti
        last, turns = place, turns + 1 if place == last else 0
        os.sched_yield()

def interrupt():
    os.kill(os.getpid(), signal.SIGINT)
"""


def run(script):
    child = subprocess.run([sys.executable, "-c", PRELUDE + script], capture_output=True, text=True, timeout=600)
    assert (child.returncode, child.stderr) == (0, "")
    return child.stdout


@pytest.mark.parametrize(
    "call",
    [
        "f.factor()",
        "F.with_settings(threads=2).factor_batch([f, f])",
        "pow(F.x, 3**100000, f)",
        "F.extension(1000).random_irreducible(1000)",
        "GF('(2^9689 - 1)^12').random_irreducible(1000)",
    ],
)
def test_ctrl_c_stops_a_call(call):
    script = f"""
try:
    threading.Thread(target=lambda: (wait_until_in_a_native_call(threading.main_thread()), interrupt())).start()
    {call}
except KeyboardInterrupt:
    print(F.poly("x^2 - 1").roots()[0][0])
"""
    assert run(script) == "1\n"


def test_ctrl_c_stops_a_call_that_reports_progress():
    script = """
reports = []

def interrupt_after_a_report():
    while not reports:
        os.sched_yield()
    interrupt()

try:
    threading.Thread(target=interrupt_after_a_report).start()
    F.with_settings(progress=reports.append).poly(f).factor()
except KeyboardInterrupt:
    print(F.poly("x^2 - 1").roots()[0][0])
"""
    assert run(script) == "1\n"


def test_no_ctrl_c_is_lost_among_many_small_calls():
    script = """
import _thread

for _ in range(200):
    try:
        _thread.start_new_thread(interrupt, ())
        while True:
            (F.x + 1).factor()
    except KeyboardInterrupt:
        print(end=".")
"""
    assert run(script) == 200 * "."


def test_progress_is_reported_and_may_use_the_library():
    stages = set()

    def progress(report):
        assert report.total is None or report.done <= report.total
        assert GF(2).lowest_weight_irreducible(2).bits() == 7
        stages.add(report.stage)

    field = GF(7, progress=progress).extension(2)
    assert field.poly("x^300 + x + 1").factor().expand().degree == 300
    assert "distinct_degree" in stages


@pytest.mark.parametrize("error", [KeyError, StopIteration, SystemExit])
def test_an_exception_from_progress_stops_the_call(error):
    def progress(report):
        raise error

    with pytest.raises(error):
        GF(7, progress=progress).random_irreducible(100_000)


def test_other_threads_run_during_a_call():
    # Off the main thread there is no callback, which would hand over the GIL by itself.
    script = """
worker = threading.Thread(target=f.factor, daemon=True)
worker.start()
wait_until_in_a_native_call(worker)
print(worker.is_alive())
"""
    assert run(script) == "True\n"


def test_limits_apply_to_making_a_field():
    with pytest.raises(TimeLimitError):
        GF("(2^127 - 1)^1021", time_limit=0.01)


def test_python_may_exit_while_a_daemon_thread_reports_progress():
    script = """
started = threading.Event()
field = GF(7, progress=lambda report: started.set())
started.clear()
worker = threading.Thread(target=field.random_irreducible, args=(100_000,), daemon=True)
worker.start()
started.wait()

class Lingers:
    "Holds up the exit until the thread, at its next report, has stopped running."

    def __del__(self, stat=os.open(f"/proc/self/task/{worker.native_id}/stat", os.O_RDONLY), pread=os.pread):
        while pread(stat, 200, 0).rpartition(b")")[2].split()[0] == b"R":
            pass

sys.lingers = Lingers()
"""
    assert run(script) == ""
