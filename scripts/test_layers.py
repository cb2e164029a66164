import unittest

from layers import PYTHON, RUST, python_uses, rust_uses, upward


class Layers(unittest.TestCase):
    def test_rust_paths_of_every_form_are_seen(self) -> None:
        source = """use crate::poly::Ring; // crate::ffi
            use crate::{Context, factor::{a, b}, number::c};
            fn f() { super::super::construct::g(); super::sibling(); }
            #[cfg(test)]
            mod tests { use crate::testing; }"""
        self.assertEqual(set(rust_uses(source, 2)), {"poly", "Context", "factor", "number", "construct"})

    def test_python_imports_count_inside_functions_but_not_for_types(self) -> None:
        source = "from . import _a\nif TYPE_CHECKING:\n from ._b import B\ndef f():\n from ._c import C"
        self.assertEqual(set(python_uses(source)), {"_a", "_c"})

    def test_only_later_layers_and_unplaced_ones_are_faults(self) -> None:
        self.assertEqual(len(list(upward(RUST, "field", {"poly", "Context", "kernel", "field"}, "api"))), 2)
        self.assertEqual(len(list(upward(PYTHON, "_new", set(), "__init__"))), 1)
