"""Fails if a library holds an x86-64 instruction that does floating-point arithmetic."""

import re
import subprocess
import sys

# Moves, shuffles and logic on floating-point registers neither trap nor round, so they are fine.
ARITHMETIC = re.compile(
    r"v?(h?add|h?sub|addsub|mul|div|sqrt|min|max|u?comi|round|rndscale|rcp\d*|rsqrt\d*|dp|cmp[a-z_]*)[sp][sdh]"
    r"|v?cvt\w+|vfn?m(add|sub)\w+|v?(ld|st)mxcsr|f(?!s$)[a-z0-9]+"
)


def offenders(listing: str) -> list[str]:
    """The functions with such instructions, in the output of `objdump`."""
    found: dict[str, None] = {}
    function = ""
    for line in listing.splitlines():
        if heading := re.fullmatch(r"[0-9a-f]+ <(.*)>:", line):
            function = heading[1]
        elif (instruction := re.match(r"\s*[0-9a-f]+:\t(\S+)", line)) and ARITHMETIC.fullmatch(instruction[1]):
            found[function] = None
    return list(found)


def main(library: str) -> int:
    command = ["objdump", "--disassemble", "--demangle", "--no-show-raw-insn", library]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    if "x86-64" not in listing[:1000]:
        print(f"{library}: not checked for floating point, since it is not for x86-64")
        return 0
    functions = offenders(listing)
    for function in functions:
        print(f"{library}: floating point in {function}")
    return 1 if functions else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
