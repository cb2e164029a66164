import unittest

from floating_point import offenders


class Offenders(unittest.TestCase):
    def test_arithmetic_is_found_and_moves_are_not(self) -> None:
        arithmetic = ["sqrtsd", "cvttsd2si", "vfmadd231pd", "ucomisd", "vaddps", "fldt", "ldmxcsr", "cmpltsd"]
        others = ["movups", "vxorps", "shufpd", "vpmadd52luq", "add", "cmpxchg", "vpclmulqdq", "fs"]
        listing = "".join(f"0010 <uses_{name}>:\n  10:\t{name} %xmm0,%xmm1\n\n" for name in others + arithmetic)
        self.assertEqual(offenders(listing), [f"uses_{name}" for name in arithmetic])
