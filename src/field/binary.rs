//! GF(2^k) with any modulus: Montgomery words across carry-less lanes.

use super::cost::{CALL_CYCLES, Cycles, Speed};
use super::gf2::{BitTransform, Gf2};
use super::{Arithmetic, FieldSpec, Shape, Transform, Transforms};
use crate::kernel::binary::transform::Product;
use crate::kernel::binary::{self, BitLoops, invert_word, karatsuba};
use crate::kernel::montgomery::{CarrylessModulus, Sums};
use crate::kernel::{Cpu, Term, View, ViewMut};
use crate::number::big::{bit_field, xor_bit_field};
use crate::runtime::{Buffer, Result, job, try_box};
use crate::tuning::Tuning;

pub struct BinaryField {
    sums: Sums,
    modulus: CarrylessModulus,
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
            modulus: CarrylessModulus::new(&spec.modulus, sums.digits),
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

    /// The bits that hold a product of two coefficients. Kronecker's substitution gives each coefficient so many.
    fn slot(&self) -> usize {
        2 * self.spec.degree - 1
    }

    /// The words that `len` slots take.
    fn slot_words(&self, len: usize) -> usize {
        (len as u64 * self.slot() as u64).div_ceil(64).try_into().unwrap_or(usize::MAX)
    }

    /// The cost of packing `len` coefficients, or of unpacking and reducing them, on average.
    fn packing_cost(&self, len: usize) -> Cycles {
        len as u64 * (3 * self.planes() as u64 + self.speed.cycles / self.speed.lanes as u64 / 2)
            + CALL_CYCLES
    }

    /// Whether a product is priced as a packed one, given its shorter factor's length.
    fn may_pack(&self, len: usize) -> bool {
        len > if self.slot() < 32 { 2 } else { self.cutoff }
    }

    fn packed_cost(&self, a: usize, b: usize) -> Cycles {
        let product = self.gf2.product_cost(self.slot_words(a), self.slot_words(b));
        (product + self.packing_cost(2 * (a + b)) + 2 * CALL_CYCLES) / 100 * self.tuning.kronecker_percent
    }

    fn pack(&self, a: View) -> Result<Buffer> {
        let mut words = Buffer::zeroed(self.slot_words(a.len()))?;
        for digit in 0..self.spec.degree.div_ceil(64) {
            for (index, &word) in a.plane(digit).iter().enumerate() {
                xor_bit_field(&mut words, index * self.slot() + 64 * digit, word);
            }
            job::checkpoint(a.len())?;
        }
        Ok(words)
    }

    /// Sets `out` to, or adds to it, the residues of the slots that start at bit `start`.
    fn unpack(&self, mut out: ViewMut, slots: &[u64], start: usize, accumulate: bool) -> Result<()> {
        const STRETCH: usize = 128;
        let (slot, planes, stretch) = (self.slot(), 2 * self.planes(), out.len().min(STRETCH));
        let mut words = Buffer::zeroed(planes * stretch)?;
        for first in (0..out.len()).step_by(STRETCH) {
            let part = out.columns(first..first + STRETCH);
            let mut wide = ViewMut::new(&mut words, planes, stretch, part.len());
            for digit in 0..slot.div_ceil(64) {
                let (place, width) = (start + first * slot + 64 * digit, (slot - 64 * digit).min(64) as u32);
                for (index, word) in wide.plane(digit).iter_mut().enumerate() {
                    *word = bit_field(slots, place + index * slot, width);
                }
            }
            self.gf2.loops.reduce(&self.modulus, part, wide.view(), accumulate);
            job::checkpoint(stretch * planes * planes)?;
        }
        Ok(())
    }

    /// One product over GF(2) for each term.
    fn convolve_packed(&self, out: ViewMut, start: usize, terms: &[Term], accumulate: bool) -> Result<()> {
        let (end, first) = (start + out.len(), start * self.slot() / 64);
        let mut slots = Buffer::zeroed(self.slot_words(end) - first)?;
        for &(a, b) in terms {
            let (a, b) = (self.pack(a.columns(0..end))?, self.pack(b.columns(0..end))?);
            self.gf2.convolve(ViewMut::row(&mut slots), first, &[(View::row(&a), View::row(&b))], true)?;
        }
        self.unpack(out, &slots, start * self.slot() % 64, accumulate)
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
        if self.may_pack(shortest) {
            let packed: Cycles = terms.iter().map(|(a, b)| self.packed_cost(a.len(), b.len())).sum();
            let split: Cycles =
                terms.iter().map(|(a, b)| self.speed.karatsuba(a.len(), b.len(), self.cutoff)).sum();
            let is_addressable = (start + out.len()).checked_mul(2 * self.slot()).is_some();
            if packed < self.speed.window(start, out.len(), terms).min(split) && is_addressable {
                return self.convolve_packed(out, start, terms, accumulate);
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
        let split = self.speed.karatsuba(a, b, self.cutoff);
        if self.may_pack(a.min(b)) { split.min(self.packed_cost(a, b)) } else { split }
    }

    fn matrix_cost(&self, shape: Shape) -> Cycles {
        self.speed.sums(shape.rows as u64 * shape.columns.max(self.speed.lanes) as u64, shape.columns)
    }
}

/// The transforms of the packed polynomials.
struct PackedTransform<'a>(&'a BinaryField, BitTransform<'a>);

impl Transforms for BinaryField {
    fn transform_cost(&self, len: usize) -> Cycles {
        let packing = self.packing_cost(len / 2) * self.tuning.bit_transform_percent / 100;
        // With no shorter length, a remainder costs more transforms than the planners count.
        (self.gf2.transform_cost(len.saturating_mul(self.slot())) + packing) / 5 * 6 + 1
    }

    fn transform(&self, len: usize) -> Result<Option<Box<dyn Transform + '_>>> {
        let Some(bits) = len.checked_mul(self.slot()) else { return Ok(None) };
        self.gf2.bit_transform(bits)?.map(|bits| Ok(try_box(PackedTransform(self, bits))? as _)).transpose()
    }
}

impl Transform for PackedTransform<'_> {
    fn len(&self) -> usize {
        self.1.len() / self.0.slot()
    }

    /// The upper slots cancel only once they are reduced.
    fn short_len(&self) -> usize {
        self.len()
    }

    fn capacity(&self) -> usize {
        usize::MAX
    }

    fn spectrum_words(&self, _: usize) -> usize {
        self.1.spectrum_words(self.1.len())
    }

    fn forward(&self, _: usize, a: View) -> Result<Buffer> {
        self.1.forward(self.1.len(), View::row(&self.0.pack(a)?))
    }

    fn inverse(&self, out: ViewMut, start: usize, _: usize, terms: &[Product]) -> Result<()> {
        self.0.unpack(out, &self.1.sum(self.1.len(), terms)?, start * self.0.slot(), false)
    }
}
