"""Reads the declarations of the C header."""

import re
from pathlib import Path

TEXT = re.sub(r"//.*", "", (Path(__file__).parents[3] / "include/fffactor.h").read_text())
CONSTANTS = {name: int(value) for name, value in re.findall(r"#define FF_(\w+) (\d+)", TEXT)}
SCALARS = {"void": "void", "bool": "bool", "size_t": "size", "ff_status": "status", "ff_progress_fn": "pointer"}
SCALARS |= {"int32_t": "int32", "int64_t": "int64", "uint64_t": "uint64"}


def kind(declaration):
    if "*" in declaration:
        return "text" if declaration.startswith("const char") else "pointer"
    return SCALARS[declaration.split()[0]]


FUNCTIONS = {
    name: " ".join([kind(result), *(kind(each.strip()) for each in parameters.split(",") if each != "void")])
    for result, name, parameters in re.findall(r"^(\w[\w ]*[ *])(ff_\w+)\(([^)]*)\);", TEXT, re.MULTILINE)
}
