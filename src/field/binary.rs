//! GF(2^k) with any modulus: Montgomery words across carry-less lanes.

use super::cost::{CALL_CYCLES, Cycles, Speed};
use super::gf2::Gf2;
use super::{Arithmetic, FieldSpec, Shape};
use crate::kernel::bit_euclid::invert_word;
use crate::kernel::bits::BitLoops;
use crate::kernel::sums::Sums;
use crate::kernel::{Backend, Term, View, ViewMut, karatsuba};
use crate::number::big::{bit_field, xor_bit_field};
use crate::poly::{Poly, Ring};
use crate::runtime::{Buffer, Result};
use crate::tuning::Tuning;

pub struct BinaryField {
    sums: Sums,
    speed: Speed,
    cutoff: usize,
    element_words: usize,
    gf2: std::sync::Arc<Gf2>,
    /// GF(2)[a], for single coefficients.
    ring: Ring,
    modulus: Poly,
    /// R^2, 1 and R^3: the factors that enter the stored form, leave it, and correct an inverse.
    enter: Buffer,
    leave: Buffer,
    enter_twice: Buffer,
}

impl BinaryField {
    pub fn new(spec: &FieldSpec, backend: Backend, tuning: Tuning) -> Result<Self> {
        let (sums, gf2) = (
            Sums::carryless(&spec.modulus, spec.degree, backend),
            std::sync::Arc::new(Gf2::new(backend, tuning)),
        );
        let ring = Ring::over(spec.prime_subfield(), gf2.clone(), backend, tuning)?;
        let modulus = ring.import(&spec.modulus)?;
        let power_of_r = |exponent: usize| {
            let (power, mut digits) =
                (ring.monomial(64 * sums.rounds * exponent)?, Buffer::scratch(sums.digits)?);
            ViewMut::row(&mut digits).assign(ring.rem(&power, &modulus)?.view());
            Ok(digits)
        };
        Ok(Self {
            speed: Speed {
                cycles: gf2.speed.cycles * (sums.digits * (5 * sums.digits + 4) / 8) as u64,
                lanes: sums.lanes,
            },
            cutoff: (tuning.karatsuba_vectors * sums.lanes).max(1),
            element_words: spec.element_words,
            enter: power_of_r(2)?,
            leave: power_of_r(0)?,
            enter_twice: power_of_r(3)?,
            sums,
            gf2,
            ring,
            modulus,
        })
    }

    /// Sets `out` to, or adds to it, `a` times `factor` over R.
    fn scale(&self, out: ViewMut, a: View, factor: &[u64], accumulate: bool) -> Result<()> {
        self.sums.convolve(out, 0, &[(View::element(factor), a)], accumulate)
    }

    /// The bits that hold a product of two coefficients, where packing can pay.
    fn slot(&self) -> Option<usize> {
        (self.modulus.degree() <= self.ring.tuning().packed_binary).then(|| 2 * self.modulus.degree() - 1)
    }

    fn packed_cost(&self, a: usize, b: usize) -> Option<Cycles> {
        let slot = self.slot()?;
        let product = self.gf2.product_cost((a * slot).div_ceil(64), (b * slot).div_ceil(64));
        Some((product + 5 * (a + b) as u64 + 3 * CALL_CYCLES) * self.ring.tuning().kronecker_percent / 100)
    }

    /// Kronecker's substitution: one product over GF(2), with a slot for each coefficient.
    fn convolve_packed(
        &self,
        out: ViewMut,
        start: usize,
        terms: &[Term],
        accumulate: bool,
        slot: usize,
    ) -> Result<()> {
        let pack = |a: View| {
            let mut words = Buffer::zeroed((a.len() * slot).div_ceil(64))?;
            a.plane(0)
                .iter()
                .enumerate()
                .for_each(|(index, &word)| xor_bit_field(&mut words, index * slot, word));
            Ok(words)
        };
        let first = start * slot / 64;
        let mut slots = Buffer::zeroed(((start + out.len()) * slot).div_ceil(64) - first)?;
        for &(a, b) in terms {
            let (a, b) = (pack(a)?, pack(b)?);
            self.gf2.convolve(ViewMut::row(&mut slots), first, &[(View::row(&a), View::row(&b))], true)?;
        }
        let mut sums = Buffer::scratch(out.len())?;
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = bit_field(&slots, (start + index) * slot - 64 * first, slot as u32);
        }
        self.scale(out, View::row(&sums), &self.leave, accumulate)
    }
}

impl karatsuba::Base for BinaryField {
    fn cutoff(&self) -> usize {
        self.cutoff
    }

    fn shared_from(&self) -> usize {
        (self.ring.tuning().shared_cycles * self.speed.lanes as u64 / self.speed.cycles).isqrt() as usize
    }

    fn window(&self, out: ViewMut, start: usize, a: View, b: View, accumulate: bool) {
        self.sums.convolve_at_once(out, start, &[(a, b)], accumulate);
    }

    fn loops(&self) -> &dyn BitLoops {
        &*self.gf2.loops
    }
}

impl Arithmetic for BinaryField {
    fn planes(&self) -> usize {
        self.sums.digits
    }

    fn import(&self, out: ViewMut, words: &[u64]) -> Result<()> {
        let mut digits = Buffer::zeroed(out.planes() * out.len())?;
        let mut plain = ViewMut::new(&mut digits, out.planes(), out.len(), out.len());
        for (column, element) in words.chunks_exact(self.element_words).enumerate() {
            plain.set_digits(column, element.iter().copied());
        }
        self.scale(out, plain.view(), &self.enter, false)
    }

    fn export(&self, words: &mut [u64], a: View) -> Result<()> {
        let mut digits = Buffer::scratch(a.planes() * a.len())?;
        let mut plain = ViewMut::new(&mut digits, a.planes(), a.len(), a.len());
        self.scale(plain.reborrow(), a, &self.leave, false)?;
        for (column, element) in words.chunks_exact_mut(self.element_words).enumerate() {
            element.iter_mut().zip(plain.view().digits(column)).for_each(|(word, digit)| *word = digit);
        }
        Ok(())
    }

    fn add(&self, sum: ViewMut, other: View, subtract: bool) {
        self.gf2.add(sum, other, subtract);
    }

    fn convolve(&self, out: ViewMut, start: usize, terms: &[Term], accumulate: bool) -> Result<()> {
        let shortest = terms.iter().map(|(a, b)| a.len().min(b.len())).max().unwrap_or(0);
        if let Some(slot) = self.slot().filter(|_| shortest > 2) {
            let packed: Cycles = terms.iter().filter_map(|(a, b)| self.packed_cost(a.len(), b.len())).sum();
            if packed < self.speed.window(start, out.len(), terms) {
                return self.convolve_packed(out, start, terms, accumulate, slot);
            }
        }
        if shortest > self.cutoff {
            return karatsuba::convolve(self, out, start, terms, accumulate);
        }
        self.sums.convolve(out, start, terms, accumulate)
    }

    fn pointwise(&self, out: ViewMut, a: View, b: View) -> Result<()> {
        self.sums.pointwise(out, &[(a, b)], false);
        Ok(())
    }

    fn invert(&self, out: ViewMut, a: View) -> Result<()> {
        let mut digits = Buffer::scratch(self.planes())?;
        ViewMut::element(&mut digits).assign(a);
        if let [word] = &mut *digits {
            *word = invert_word(*word, self.modulus.view().plane(0)[0], self.modulus.degree());
        } else {
            let inverse = self.ring.invert_mod(&self.ring.import(&digits)?, &self.modulus)?;
            ViewMut::row(&mut digits).assign(inverse.view());
        }
        self.scale(out, View::element(&digits), &self.enter_twice, false)
    }

    fn frobenius(&self, out: ViewMut, a: View) -> Result<()> {
        self.pointwise(out, a, a)
    }

    fn matrix_words(&self, shape: Shape) -> usize {
        self.sums.matrix_words(shape)
    }

    fn set_row(&self, matrix: &mut [u64], shape: Shape, index: usize, row: View) {
        self.sums.set_row(matrix, shape, index, row);
    }

    fn mul_matrix(&self, out: ViewMut, scalars: View, matrix: &[u64], shape: Shape) -> Result<()> {
        let shared = (scalars.len() * shape.columns / 8) as u64 * self.speed.cycles
            >= self.ring.tuning().shared_cycles;
        self.sums.mul_matrix(out, scalars, matrix, shape, shared)
    }

    fn product_cost(&self, a: usize, b: usize) -> Cycles {
        self.speed.karatsuba(a, b, self.cutoff).min(self.packed_cost(a, b).unwrap_or(Cycles::MAX))
    }

    fn matrix_cost(&self, shape: Shape) -> Cycles {
        self.speed.sums(shape.rows as u64 * shape.columns.max(self.speed.lanes) as u64, shape.columns)
    }
}
