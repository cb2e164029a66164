import subprocess
import sys
from pathlib import Path

from fffactor import GF

EXAMPLE = Path(__file__).parents[1] / "examples/dask_primitive_search.py"


def test_a_local_cluster_finds_every_primitive_polynomial():
    command = [sys.executable, EXAMPLE, "GF(4)", "6"]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, timeout=300).stdout.splitlines()
    # phi(4^6 - 1) / 6
    assert len(lines) == 1728 // 6
    assert lines == [str(f) for f in GF(4).primitives(6)]
