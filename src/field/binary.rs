//! GF(2^k) with any modulus: Montgomery words across carry-less lanes.

use super::cost::{CALL_CYCLES, Cycles, Speed};
use super::gf2::Gf2;
use super::{Arithmetic, FieldSpec, Shape};
use crate::kernel::binary::{self, BitLoops, invert_word, karatsuba};
use crate::kernel::montgomery::Sums;
use crate::kernel::{Cpu, Term, View, ViewMut};
use crate::number::big::{bit_field, xor_bit_field};
use crate::runtime::{Buffer, Result, job};
use crate::tuning::Tuning;

pub struct BinaryField {
    sums: Sums,
    speed: Speed,
    cutoff: usize,
    spec: FieldSpec,
    gf2: Gf2,
    tuning: Tuning,
    /// R^2, 1 and R^3: the factors that lead to the Montgomery form, back from it, and from the inverse of a
    /// stored value to the stored inverse.
    r_squared: Buffer,
    one: Buffer,
    r_cubed: Buffer,
}

impl BinaryField {
    pub fn new(spec: &FieldSpec, cpu: Cpu, tuning: Tuning) -> Result<Self> {
        let (sums, gf2) = (Sums::carryless(&spec.modulus, spec.degree, cpu), Gf2::new(cpu, tuning));
        let power_of_r = |exponent: usize| {
            let mut power = Buffer::zeroed(3 * sums.rounds + 1)?;
            power[sums.rounds * exponent] = 1;
            if exponent > 0 {
                gf2.loops.divide(&mut [], &mut power, &spec.modulus);
            }
            Buffer::copy_of(&power[..sums.digits])
        };
        Ok(Self {
            speed: Speed {
                cycles: gf2.speed.cycles * (sums.digits * (5 * sums.digits + 4) / 8) as u64,
                lanes: sums.lanes,
            },
            cutoff: (tuning.karatsuba_vectors * sums.lanes).max(1),
            spec: spec.clone(),
            r_squared: power_of_r(2)?,
            one: power_of_r(0)?,
            r_cubed: power_of_r(3)?,
            sums,
            gf2,
            tuning,
        })
    }

    /// Sets `out` to, or adds to it, `a` times `factor` over R.
    fn scale(&self, out: ViewMut, a: View, factor: &[u64], accumulate: bool) -> Result<()> {
        self.sums.convolve(out, 0, &[(View::element(factor), a)], accumulate)
    }

    /// The bits that hold a product of two coefficients, where packing can pay.
    fn slot(&self) -> Option<usize> {
        (self.spec.degree <= self.tuning.packed_binary).then(|| 2 * self.spec.degree - 1)
    }

    fn packed_cost(&self, a: usize, b: usize) -> Option<Cycles> {
        let slot = self.slot()?;
        let product = self.gf2.product_cost((a * slot).div_ceil(64), (b * slot).div_ceil(64));
        Some((product + 5 * (a + b) as u64 + 3 * CALL_CYCLES) * self.tuning.kronecker_percent / 100)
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
        self.scale(out, View::row(&sums), &self.one, accumulate)
    }
}

impl karatsuba::Base for BinaryField {
    fn cutoff(&self) -> usize {
        self.cutoff
    }

    fn shared_from(&self) -> usize {
        (self.tuning.shared_cycles * self.speed.lanes as u64 / self.speed.cycles).isqrt() as usize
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
        for (column, element) in words.chunks_exact(self.spec.element_words).enumerate() {
            plain.set_digits(column, element.iter().copied());
        }
        self.scale(out, plain.view(), &self.r_squared, false)
    }

    fn export(&self, words: &mut [u64], a: View) -> Result<()> {
        let mut digits = Buffer::scratch(a.planes() * a.len())?;
        let mut plain = ViewMut::new(&mut digits, a.planes(), a.len(), a.len());
        self.scale(plain.reborrow(), a, &self.one, false)?;
        for (column, element) in words.chunks_exact_mut(self.spec.element_words).enumerate() {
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
            *word = invert_word(*word, self.spec.modulus[0], self.spec.degree);
        } else {
            binary::invert(&*self.gf2.loops, &mut digits, &self.spec.modulus);
            job::checkpoint(digits.len().pow(2))?;
        }
        self.scale(out, View::element(&digits), &self.r_cubed, false)
    }

    fn is_square(&self, _: View) -> Result<bool> {
        Ok(true)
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
        let shared =
            (scalars.len() * shape.columns / 8) as u64 * self.speed.cycles >= self.tuning.shared_cycles;
        self.sums.mul_matrix(out, scalars, matrix, shape, shared)
    }

    fn product_cost(&self, a: usize, b: usize) -> Cycles {
        self.speed.karatsuba(a, b, self.cutoff).min(self.packed_cost(a, b).unwrap_or(Cycles::MAX))
    }

    fn matrix_cost(&self, shape: Shape) -> Cycles {
        self.speed.sums(shape.rows as u64 * shape.columns.max(self.speed.lanes) as u64, shape.columns)
    }
}
