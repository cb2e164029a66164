"""The ABI check fails when it should."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HEADER = """
#define FF_OK 0
#define FF_MAX_SIZE 16
typedef struct ff_ctx ff_ctx;
typedef int32_t ff_status;
typedef int32_t (*ff_callback)(void *data, uint64_t done);
// Makes one; see (elsewhere).
ff_status ff_new(uint64_t p,
                 struct ff_ctx **out);
const char *ff_name(void);
"""


class Checker(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.baseline = self.folder / "baseline"
        self.baseline.touch()
        self.assertEqual(self.faults(HEADER, "--extend"), "")

    def faults(self, header: str, *arguments: str) -> str:
        (self.folder / "header").write_text(header)
        command = [sys.executable, str(Path(__file__).with_name("abi.py")), "header", "baseline", *arguments]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode != 0, result.stderr != "")
        return result.stderr

    def test_compatible_changes_pass(self) -> None:
        header = HEADER.replace("SIZE 16", "SIZE 32").replace("uint64_t p", "uint64_t prime")
        self.assertEqual(self.faults(header + "#define FF_NEW 1\nvoid ff_more(size_t count);"), "")

    def test_an_addition_is_kept_once_recorded(self) -> None:
        self.assertEqual(self.faults(HEADER + "void ff_more(void);", "--extend"), "")
        self.assertIn("ff_more was removed", self.faults(HEADER))

    def test_breaks_fail_and_are_never_recorded(self) -> None:
        recorded = self.baseline.read_text()
        for old, new, fault in [
            ("FF_OK 0", "FF_OK 1", "FF_OK changed"),
            ("#define FF_OK 0", "", "FF_OK was removed"),
            ("SIZE 16", "SIZE 8", "FF_MAX_SIZE changed"),
            ("int32_t ff_status", "int64_t ff_status", "ff_status changed"),
            ("uint64_t done", "uint32_t done", "ff_callback changed"),
            ("uint64_t p,", "uint64_t p, uint64_t seed,", "ff_new changed"),
            ("const char *", "char *", "ff_name changed"),
            ("ff_name", "ff_title", "ff_name was removed"),
            ("typedef struct ff_ctx ff_ctx", "struct ff_ctx { int open; }", "cannot read"),
        ]:
            self.assertIn(fault, self.faults(HEADER.replace(old, new), "--extend"))
        self.assertEqual(self.baseline.read_text(), recorded)

    def test_exports_match_exactly(self) -> None:
        def faults(*names: str) -> str:
            (self.folder / "a.c").write_text("".join(f"void {name}(void) {{}}" for name in names))
            subprocess.run(["cc", "-shared", "a.c", "-o", "a.so"], cwd=self.folder, check=True)
            return self.faults(HEADER, "a.so")

        self.assertEqual(faults("ff_new", "ff_name"), "")
        self.assertIn("lacks ff_name", faults("ff_new"))
        self.assertIn("exports stray", faults("ff_new", "ff_name", "stray"))
