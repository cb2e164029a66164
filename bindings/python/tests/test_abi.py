"""The package agrees with the C header, and leaves none of it out."""

import re
from importlib import metadata
from pathlib import Path
from typing import get_args

import fffactor
import header
import pytest
from fffactor import _element, _errors, _finder, _interrupt, _native, _numbers, _poly, _settings, _signatures

PACKAGE = Path(fffactor.__file__).parent


def constants(prefix):
    return {name.removeprefix(prefix).lower(): n for name, n in header.CONSTANTS.items() if name.startswith(prefix)}


def test_every_function_is_declared_as_in_the_header():
    assert set(header.FUNCTIONS) == set(re.findall(r"\b(ff_\w+)\(", header.TEXT))
    assert _signatures.SIGNATURES == header.FUNCTIONS


def test_every_function_is_used():
    source = "".join(path.read_text() for path in PACKAGE.glob("*.py"))
    replaced = {name.removesuffix("_like") for name in header.FUNCTIONS if name.endswith("_like")}
    assert set(re.findall(r"lib\.(ff_\w+)", source)) == set(header.FUNCTIONS) - replaced


@pytest.mark.parametrize(
    ("prefix", "names", "first"),
    [
        ("BACKEND_", get_args(_settings.Backend), 0),
        ("ALGORITHM_", get_args(_settings.Algorithm), 0),
        ("DISTINCT_DEGREE_", get_args(_settings.DistinctDegreeMethod), 0),
        ("IRREDUCIBILITY_", get_args(_settings.IrreducibilityTest), 0),
        ("STAGE_", _interrupt.STAGES, 0),
        ("LIST_", get_args(_numbers.Order), 1),
        ("SYNDROMES_", get_args(_finder.Syndromes), 0),
        ("CRC_", get_args(_poly.CrcNotation), 1),
    ],
)
def test_every_choice_has_its_name(prefix, names, first):
    assert constants(prefix) == {name: number for number, name in enumerate(names, first)}


def test_every_byte_order_has_its_name():
    names = {name.removesuffix("_endian"): number for name, number in constants("BYTES_").items()}
    assert names == {name: number for number, name in enumerate(get_args(_element.ByteOrder))}


def test_every_status_has_its_exception():
    statuses = constants("ERR_")
    assert statuses.pop("buffer_too_small") == _errors.BUFFER_TOO_SMALL
    statuses["time_limit"] = statuses.pop("cancelled")
    for name, status in statuses.items():
        assert _errors.BY_STATUS[status] is getattr(fffactor, name.title().replace("_", "") + "Error")


def test_limits():
    for name in "MAX_DEGREE", "MAX_DEGREE_GF2":
        assert getattr(_native, name) == header.CONSTANTS[name]


def test_the_installed_package_is_typed_and_has_the_librarys_version():
    assert (PACKAGE / "py.typed").exists()
    assert metadata.version("fffactor") == fffactor.__version__
