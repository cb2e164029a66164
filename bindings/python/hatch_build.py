"""Builds the native library with Cargo, and puts it into the wheel."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(project: Path) -> Path:
    if shutil.which("cargo") is None:
        raise RuntimeError("building fffactor needs a Rust toolchain, but `cargo` is not on the PATH")
    profile = os.environ.get("FFFACTOR_CARGO_PROFILE", "release")
    command = ["cargo", "build", "--lib", "--locked", "--profile", profile, "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=project, check=True, stdout=subprocess.PIPE).stdout
    files = (Path(name) for line in output.splitlines() for name in json.loads(line).get("filenames", []))
    return next(file for file in files if file.name in ("libfffactor.so", "libfffactor.dylib", "fffactor.dll"))


class NativeLibraryHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("fffactor has no editable install: run `pip install` without `-e`")
        project = Path(self.root).resolve().parents[1]
        # ctypes loads a library of any name, so one name serves every platform.
        build_data["force_include"][str(build_library(project))] = "fffactor/libfffactor.so"
        for licence in project.glob("LICENSE-*"):
            build_data["extra_metadata"][str(licence)] = licence.name
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
