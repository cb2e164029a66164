"""Compiling the drivers, and running one on one case."""

import hashlib
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from cases import Workload, case_text

DRIVERS = Path(__file__).resolve().parent / "drivers"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "fffactor-race"
SYSTEM = Path("/usr")


@dataclass(frozen=True)
class Result:
    seconds: float
    digest: str
    megabytes: float
    longest_gap: float


@dataclass(frozen=True)
class Runner:
    name: str
    command: tuple[str, ...]
    preload: str = ""  # finds a library in a build folder, whatever its SONAME
    copies: int = 1  # processes that run at once; the slowest counts

    def variant(self, name: str, *flags: str, copies: int = 1) -> "Runner":
        return Runner(name, (*self.command, *flags), self.preload, copies)

    def run(self, case: Path, limit: float) -> Result | None:
        """Returns None if the runner is still working after `limit` seconds."""
        with ThreadPoolExecutor(self.copies) as pool:
            results = list(pool.map(lambda _: self.run_once(case, limit), range(self.copies)))
        return max(results, key=lambda result: result.seconds if result else limit)

    def run_once(self, case: Path, limit: float) -> Result | None:
        program, *flags = self.command
        environment = {**os.environ, "LD_PRELOAD": self.preload}
        try:
            output = subprocess.check_output([program, case, *flags], env=environment, text=True, timeout=limit)
        except subprocess.TimeoutExpired:
            return None
        seconds, digest, kilobytes, *gap = output.split()
        return Result(float(seconds), digest, int(kilobytes) / 1024, float(gap[0]) if gap else 0)


def compile_driver(library: str, include: Path, lib: Path) -> str:
    sources = [DRIVERS / f"{library}.cpp", DRIVERS / "case.hpp"]
    key = hashlib.sha256(b"".join(source.read_bytes() for source in sources) + f"{include}{lib}".encode())
    binary = CACHE / f"{library}-{key.hexdigest()[:12]}"
    if not binary.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        flags = "-std=c++17 -O2 -march=native -pthread -Wall -Wextra -Werror"
        # Naming the system's own folder would break the C++ library's #include_next.
        headers = [] if include == SYSTEM / "include" else ["-isystem", str(include)]
        links = [f"-L{lib}", f"-Wl,-rpath,{lib}", f"-l{library}", *(["-lgf2x"] if library == "ntl" else [])]
        subprocess.run(
            ["g++", *flags.split(), *headers, sources[0], "-o", binary, *links, "-lgmpxx", "-lgmp"], check=True
        )
    return str(binary)


def peers(library: str, prefixes: list[Path] | None) -> list[Runner]:
    """The builds installed under these prefixes, or else the system's."""
    return [
        Runner(
            f"{library}(packaged)" if prefix == SYSTEM else prefix.name,
            (compile_driver(library, prefix / "include", prefix / "lib"),),
        )
        for prefix in prefixes or [SYSTEM]
    ]


def ours(root: Path) -> Runner:
    """The release build of the checkout at `root`."""
    lib = root / "target/release"
    return Runner("ours", (compile_driver("fffactor", root / "include", lib),), str(lib / "libfffactor.so"))


def case_file(work: Workload, seed: int) -> Path:
    path = CACHE / re.sub(r"[^\w^+-]", "_", f"{work.name} {seed}".replace("'", "+"))
    if not path.exists():
        path.write_text(case_text(work, seed))
    return path
