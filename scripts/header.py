"""Reads the declarations of fffactor.h, as cbindgen writes them."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Parameter:
    type: str
    name: str


@dataclass(frozen=True)
class Function:
    name: str
    result: str
    parameters: tuple[Parameter, ...]

    def signature(self) -> str:
        """The function's type. Parameter names are no part of the ABI."""
        return f"{self.result} ({', '.join(parameter.type for parameter in self.parameters)})"


@dataclass(frozen=True)
class Header:
    constants: dict[str, str]
    types: dict[str, str]
    functions: list[Function]


def declarator(text: str) -> Parameter:
    match = re.fullmatch(r"([\w *]+[ *])(\w+)", text.strip())
    if not match:
        raise ValueError(f"cannot read the declarator `{text}`")
    return Parameter(match[1].replace("struct ", "").strip(), match[2])


def function(head: str, parameters: str) -> Function:
    result = declarator(head)
    listed = () if parameters == "void" else tuple(map(declarator, parameters.split(",")))
    return Function(result.name, result.type, listed)


def parse(text: str) -> Header:
    """Refuses any declaration that it does not understand, so that none goes unchecked."""
    text = re.sub(r"//.*|/\*(?s:.*?)\*/", "", text)
    text = re.sub(r"#ifdef __cplusplus(?s:.*?)#endif", "", text)
    header = Header(dict(re.findall(r"^#define (\w+) +(\S.*?) *$", text, re.MULTILINE)), {}, [])
    for statement in re.sub(r"#.*", "", text).split(";"):
        statement = " ".join(statement.split())
        if match := re.fullmatch(r"typedef struct (\w+) \1", statement):
            header.types[match[1]] = "opaque"
        elif match := re.fullmatch(r"typedef (.+?)\(\*(\w+)\)\((.*)\)", statement):
            header.types[match[2]] = "pointer to " + function(match[1] + match[2], match[3]).signature()
        elif statement.startswith("typedef "):
            alias = declarator(statement.removeprefix("typedef "))
            header.types[alias.name] = alias.type
        elif match := re.fullmatch(r"([^(]+)\((.*)\)", statement):
            header.functions.append(function(match[1], match[2]))
        elif statement:
            raise ValueError(f"cannot read the declaration `{statement}`")
    return header
