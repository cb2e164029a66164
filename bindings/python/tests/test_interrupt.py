"""Ctrl-C, progress functions and the GIL."""

import signal
import subprocess
import sys
import threading
import time

import pytest
from fffactor import GF, TimeLimitError

SCRIPT = """
from fffactor import GF
F = GF(2**61 - 1)
f = F.poly("x^200000 + x + 3")
try:
    print("ready", flush=True)
    {}
except KeyboardInterrupt:
    print(F.poly("x^2 - 1").roots()[0][0], flush=True)
"""


@pytest.mark.parametrize(
    "call",
    [
        "f.factor()",
        "F.with_settings(threads=2).factor_batch([f, f])",
        "F.with_settings(progress=lambda report: None).poly(f).is_irreducible()",
        "pow(F.x, 3**100000, f)",
        "F.extension(1000).random_irreducible(1000)",
        "GF('(2^9689 - 1)^12')",
        "while True: (F.x + 1).factor()",
    ],
)
def test_ctrl_c_stops_a_call(call):
    # Each would run far longer than the watchdog allows.
    command = [sys.executable, "-c", SCRIPT.format(call)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        watchdog = threading.Timer(30, child.kill)
        watchdog.start()
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(0.3)
            child.send_signal(signal.SIGINT)
            assert child.stdout.readline() == "1\n"
            assert (child.stderr.read(), child.wait()) == ("", 0)
        finally:
            watchdog.cancel()
            child.kill()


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
    field, ticks, done = GF(7, time_limit=0.5), [], threading.Event()

    def work():
        # Off the main thread there is no callback, which would hand over the GIL by itself.
        with pytest.raises(TimeLimitError):
            ticks.clear()
            field.random_irreducible(100_000)
        done.set()

    thread = threading.Thread(target=work)
    thread.start()
    while thread.is_alive():
        ticks.append(time.sleep(0.001))
    assert done.is_set() and len(ticks) > 10


def test_limits_apply_to_making_a_field():
    with pytest.raises(TimeLimitError):
        GF("(2^127 - 1)^1021", time_limit=0.01)


def test_python_may_exit_while_a_daemon_thread_reports_progress():
    script = """
import threading
from fffactor import GF

started = threading.Event()
field = GF(7, progress=lambda report: started.set())
threading.Thread(target=field.random_irreducible, args=(100_000,), daemon=True).start()
started.wait()

class Lingers:
    def __del__(self, sleep=__import__("time").sleep):
        sleep(0.1)  # The thread reports again while the interpreter shuts down.

lingers = Lingers()
"""
    child = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (child.returncode, child.stderr) == (0, "")
