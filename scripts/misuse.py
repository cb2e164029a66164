"""Prints a C test that calls every function of the header with each argument wrong in turn.

The other arguments are valid ones from c_tests/misuse.h, chosen by type and name. A type with no
rule stops the generator, so a new function cannot go untested.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from header import Function, Parameter, parse

HANDLES = {"ff_ctx": "ctx", "ff_poly": "poly", "ff_factors": "factors", "ff_roots": "roots", "ff_root_finder": "finder"}
EXTREMES = {
    "size_t": ["0", "(size_t)1 << 31", "SIZE_MAX / 2 + 1", "SIZE_MAX"],
    "uint64_t": ["0", "UINT64_C(1) << 32", "UINT64_C(1) << 63", "UINT64_MAX"],
    "int64_t": ["0", "-1", "INT64_MIN", "INT64_MAX"],
    # Each 32-bit argument is a constant from the header, or a set of flags.
    "int32_t": ["-1", "INT32_MIN", "INT32_MAX"],
    "uint32_t": ["UINT32_MAX"],
}
# What a function without a status returns for a bad argument.
FALLBACKS = {"size_t": "0", "uint64_t": "0", "int64_t": "-1", "int32_t": "-1", "bool": "false"}
# Arguments that need a value of their own, by name or by function and name.
VALID = {
    "degree": "3",
    "field": '"GF(4)"',
    "index": "0",
    "notation": "FF_CRC_NORMAL",
    "primes": "(const uint64_t[]){7}",
    **{f"ff_{name}.ctx": "good.extension" for name in ("element_order", "primitive_element", "logarithm")},
    "ff_element_from_bytes.order": "FF_BYTES_GCM",
    "ff_element_from_bytes.data": "(const uint8_t[]){0x80}",
    "ff_poly_inverse_mod.f": "good.one",
    "ff_poly_reverse.length": "4",
    "ff_ctx_modulus.ctx": "good.extension",
    "ff_ctx_new.p": "2",
    "ff_ctx_new_big.p": "(const uint64_t[]){2}",
    "ff_ctx_new_big_like.p": "(const uint64_t[]){2}",
    "ff_ctx_set_seed.words": "4",
    "ff_secret_berlekamp_massey.words": "2",
    "ff_secret_minimal_polynomial.modulus": "(const uint64_t[]){1, 1}",
    "ff_secret_minimal_polynomial.modulus_words": "2",
}
# Pointers that may be NULL.
OPTIONAL = {
    "after",
    "gcd",
    "needed",
    "quotient",
    "remainder",
    "s",
    "t",
    "up_to",
    "user_data",
    "ff_poly_compose.modulus",
}
# Functions that accept any value, and have their own tests.
TOTAL = {"ff_free", "ff_strerror"}


def is_length(function: Function, index: int) -> bool:
    """Whether this parameter gives the length of an array before it."""
    if not 0 < index < len(function.parameters):
        return False
    before, parameter = function.parameters[index - 1 : index + 1]
    follows_array = before.type.endswith("*") and handle_kind(before) is None
    return parameter.type == "size_t" and (follows_array or parameter.name.endswith(("words", "polys")))


def handle_kind(parameter: Parameter) -> str | None:
    return HANDLES.get(parameter.type.removeprefix("const ").removesuffix(" *"))


def valid(function: Function, index: int) -> str:
    parameter = function.parameters[index]
    if special := VALID.get(f"{function.name}.{parameter.name}", VALID.get(parameter.name)):
        return special
    if kind := handle_kind(parameter):
        return f"good.{kind}"
    if is_length(function, index):
        is_output = re.fullmatch(r"\w+ \*", function.parameters[index - 1].type)
        is_elementwise = (
            function.parameters[index - 2].name in ("a", "b", "exponent_words") and "_element_" in function.name
        )
        return "ROOM" if is_output and not is_elementwise else "1"
    if parameter.type in EXTREMES:
        return "1"
    if parameter.type.endswith("**"):
        is_array = is_length(function, index + 1) or function.name.endswith("_batch")
        return f"({parameter.type})" + (f"&good.made[{index}]" if is_array else f"unset_output({index})")
    if parameter.type.endswith("*") and not parameter.type.startswith("const"):
        return f"({parameter.type})good.room[{index}]"
    return {
        "const uint64_t *": "WORDS",
        "const uint8_t *": "(const uint8_t *)WORDS",
        "const int64_t *": "(const int64_t *)WORDS",
        "const ff_poly *const *": "(const ff_poly *const *)&good.poly",
        "const char *": '"1"',
        "ff_progress_fn": "NULL",
    }[parameter.type]


def wrong(function: Function, index: int) -> Iterator[tuple[str, str]]:
    """Each bad value for a parameter, and the macro of misuse.h that judges the outcome."""
    parameter = function.parameters[index]
    if parameter.type.endswith("*"):
        yield "NULL", "SUCCEEDS" if {parameter.name, f"{function.name}.{parameter.name}"} & OPTIONAL else "IS_NULL"
    if kind := handle_kind(parameter):
        for other in [*(f"good.{name}" for name in HANDLES.values() if name != kind), "WORDS"]:
            yield f"({parameter.type}){other}", "IS_WRONG_KIND"
        handles = [other for other in function.parameters if handle_kind(other) in ("ctx", "poly")]
        if kind == "poly":
            yield "good.zero", "SURVIVES"
            yield "good.foreign", "IS_FOREIGN" if len(handles) > 1 else "SURVIVES"
    elif is_length(function, index):
        yield "0", "SURVIVES"
        yield "SIZE_MAX", "IS_REFUSED"
    elif parameter.name in ("index", "threads"):
        yield from ((value, "IS_REFUSED") for value in EXTREMES[parameter.type][1:])
    elif parameter.type in EXTREMES:
        yield from (
            (value, "IS_REFUSED" if "32" in parameter.type else "SURVIVES") for value in EXTREMES[parameter.type]
        )


def cases(function: Function) -> Iterator[str]:
    def case(arguments: list[str], verdict: str) -> str:
        call = f"{function.name}({', '.join(arguments)})"
        if function.result == "ff_status":
            return f"TRY({verdict}, {call});"
        fallback = "NULL" if function.result.endswith("*") else FALLBACKS[function.result]
        return f"TRY({verdict}, {call} == {fallback} ? FF_ERR_BAD_ARGUMENT : FF_OK);"

    arguments = [valid(function, index) for index in range(len(function.parameters))]
    yield case(arguments, "SUCCEEDS" if function.result == "ff_status" else "SURVIVES")
    for index in range(len(arguments)):
        for value, verdict in wrong(function, index):
            yield case([*arguments[:index], value, *arguments[index + 1 :]], verdict)


def main() -> None:
    functions = [function for function in parse(Path(sys.argv[1]).read_text()).functions if function.name not in TOTAL]
    print('#include "misuse.h"')
    for function in functions:
        print(f"\nstatic void try_{function.name}(void) {{", *cases(function), sep="\n    ", end="\n}\n")
    print("\nint main(void) {", *(f"try_{function.name}();" for function in functions), sep="\n    ")
    print("    return conclude();\n}")


if __name__ == "__main__":
    main()
