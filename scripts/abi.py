"""Compares the header with the ABI baseline and with the libraries' exports, or extends the baseline."""

import argparse
import subprocess
import sys
from pathlib import Path

from header import Header, parse

PREAMBLE = "# What programs may rely on for good. `make abi-extend` adds to this list; nothing leaves it.\n"


def entries(header: Header) -> dict[str, str]:
    return (
        {f"constant {name}": value for name, value in header.constants.items()}
        | {f"type {name}": definition for name, definition in header.types.items()}
        | {f"function {function.name}": function.signature() for function in header.functions}
    )


def read_baseline(text: str) -> dict[str, str]:
    return dict(line.split(": ", 1) for line in text.splitlines() if line and not line.startswith("#"))


def write_baseline(baseline: dict[str, str]) -> str:
    return PREAMBLE + "".join(f"{name}: {value}\n" for name, value in sorted(baseline.items()))


def breaks(baseline: dict[str, str], current: dict[str, str]) -> list[str]:
    """Removals and changes. Additions are fine, and so is a limit that has been raised."""
    faults = []
    for name, old in baseline.items():
        new = current.get(name)
        if new is None:
            faults.append(f"{name} was removed")
        elif new != old and not (name.startswith("constant FF_MAX_") and int(new, 0) > int(old, 0)):
            faults.append(f"{name} changed from `{old}` to `{new}`")
    return faults


def export_faults(header: Header, library: Path) -> list[str]:
    table = "--extern-only" if library.suffix == ".a" else "--dynamic"
    listing = subprocess.check_output(["nm", table, "--defined-only", "--portability", library], text=True)
    exported = {line.split()[0] for line in listing.splitlines() if line and not line.endswith(":")}
    declared = {function.name for function in header.functions}
    missing = [f"{library} lacks {name}" for name in sorted(declared - exported)]
    return missing + [f"{library} exports {name}, which is not declared" for name in sorted(exported - declared)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("header", type=Path)
    parser.add_argument("baseline", type=Path)
    parser.add_argument("libraries", type=Path, nargs="*")
    parser.add_argument("--extend", action="store_true", help="add the header's new entries to the baseline")
    arguments = parser.parse_args()

    header = parse(arguments.header.read_text())
    baseline, current = read_baseline(arguments.baseline.read_text()), entries(header)
    faults = breaks(baseline, current)
    for library in arguments.libraries:
        faults += export_faults(header, library)
    if faults:
        print(*faults, sep="\n", file=sys.stderr)
        return 1
    if arguments.extend:
        arguments.baseline.write_text(write_baseline(current))
    print(f"ABI: {len(baseline)} entries kept, {len(current) - len(baseline)} new")
    return 0


if __name__ == "__main__":
    sys.exit(main())
