"""The checker finds each kind of fault. It needs what the checker does, so `make test-abi` leaves it out."""

import tempfile
import unittest
from pathlib import Path

from check_docs import faults

BROKEN = {
    "```c\nint main(void) { int unused; }\n```": "unused",
    "```cpp\nint main() { return 3; }\n```": "exited with 3",
    "```rust\nassert!(fffactor::VERSION.is_empty());\n```": "assertion failed",
    "```python\nassert 1 == 2\n```": "AssertionError",
    "```python\n>>> 1 + 1\n3\n```": "Expected",
    "```console\n$ echo one\ntwo\n```": "+one",
    "```console\n$ false\n```": "exited with 1",
    "```console\necho\n```": "starts with",
    "```sh\nif true\n```": "syntax error",
    "```sh\ncd docs && sudo make -j2 absent PREFIX=/opt\n```": "no make target absent",
    "```sh\npython3 scripts/absent.py\n```": "no script",
    "```sh\n.ci/absent\n```": "no script",
    "```ruby\n1\n```": "it has ruby",
    "- item\n  ```\n  1\n  ```": "it has none",
    "    indented": "it has none",
    "| a |\n|---|\n| [link](absent.md) |": "no file",
    "# One\n[link](#two)": "no heading",
}
SOUND = "# `A`, b\n# A b\n[link](page.md#a-b-1) `[no link](absent)`\n```sh\nmake test # or not\n.ci/run\n```\n"


def check(text: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "page.md")
        page.write_text(text + "\n")
        return "\n".join(faults(page))


class Faults(unittest.TestCase):
    def test_broken_pages_fail(self) -> None:
        for text, cause in BROKEN.items():
            with self.subTest(text):
                self.assertIn(cause, check(text))

    def test_a_sound_page_passes(self) -> None:
        self.assertEqual(check(SOUND), "")
