//! GF(p) for odd p of any size: Montgomery digits across lanes, and transforms for long products.

mod long;
mod word;

use num_bigint::BigUint;

pub use self::long::LongPrime;
pub use self::word::WordPrime;
use super::cost::{ALWAYS_SCHOOLBOOK, CALL_CYCLES, Cycles, Speed};
use super::{Arithmetic, FieldSpec, Shape, Transform, Transforms, transform};
use crate::kernel::lanes::NARROW_BITS;
use crate::kernel::montgomery::Sums;
use crate::kernel::ntt::{Plan, Rns};
use crate::kernel::{Cpu, Term, View, ViewMut};
use crate::runtime::{Result, try_box};
use crate::tuning::Tuning;

/// The work on single coefficients, which depends on the size of p. They are stored as [`Sums`] has them.
pub trait Residues: Send + Sync + 'static {
    fn new(p: &BigUint, sums: &Sums) -> Self
    where
        Self: Sized;

    /// From canonical residues that lie `step` words apart.
    fn import(&self, sums: &Sums, out: ViewMut, words: &[u64], step: usize) -> Result<()>;

    fn export(&self, sums: &Sums, words: &mut [u64], a: View, step: usize) -> Result<()>;

    /// See [`Arithmetic::pseudo_quotient`].
    fn pseudo_quotient(&self, sums: &Sums, out: ViewMut, a: View, b: View) -> Result<()>;

    fn invert(&self, out: ViewMut, a: View) -> Result<()>;

    /// R is an even power of 2, so a stored value is a square where the element is.
    fn is_square(&self, a: View) -> bool;
}

pub struct PrimeField<R: ?Sized = dyn Residues> {
    p_bits: u64,
    prime_words: usize,
    pub sums: Sums,
    rns: Rns,
    pub speed: Speed,
    /// No transform beats the schoolbook with an operand of at most this length.
    schoolbook_len: usize,
    tuning: Tuning,
    pub residues: R,
}

impl<R: Residues> PrimeField<R> {
    /// Its transforms have room for the sums that the field of `spec`, perhaps an extension, will form.
    pub fn new(spec: &FieldSpec, cpu: Cpu, tuning: Tuning) -> Self {
        let p = &spec.characteristic;
        let sums = Sums::integer(p, cpu);
        let shared_words = (tuning.shared_cycles * sums.lanes as u64 / 24) as usize;
        Self {
            p_bits: p.bits(),
            prime_words: spec.prime_words.len(),
            rns: Rns::new(p, &sums, 2 * spec.degree, shared_words, cpu),
            speed: Speed { cycles: sums.digits.pow(2) as u64, lanes: sums.lanes },
            schoolbook_len: (tuning.schoolbook_digits / sums.digits).max(ALWAYS_SCHOOLBOOK),
            residues: R::new(p, &sums),
            sums,
            tuning,
        }
    }
}

impl<R: Residues + ?Sized> PrimeField<R> {
    pub fn plan(&self, len: usize) -> Result<Option<Plan<'_>>> {
        if len > self.tuning.longest_transform { Ok(None) } else { self.rns.plan(len) }
    }

    fn is_worth_sharing(&self, cost: Cycles) -> bool {
        cost >= self.tuning.shared_cycles
    }
}

impl<R: Residues + ?Sized> Arithmetic for PrimeField<R> {
    fn planes(&self) -> usize {
        self.sums.digits
    }

    fn import(&self, out: ViewMut, words: &[u64]) -> Result<()> {
        self.residues.import(&self.sums, out, words, self.prime_words)
    }

    fn export(&self, words: &mut [u64], a: View) -> Result<()> {
        self.residues.export(&self.sums, words, a, self.prime_words)
    }

    fn add(&self, sum: ViewMut, other: View, subtract: bool) {
        self.sums.add(sum, other, subtract);
    }

    fn convolve(&self, out: ViewMut, start: usize, terms: &[Term], accumulate: bool) -> Result<()> {
        let is_small = |(a, b): &Term| a.len().min(b.len()) <= self.schoolbook_len;
        let schoolbook = || self.speed.window(start, out.len(), terms);
        if !terms.iter().all(is_small) && transform::cost(self, start, out.len(), terms) < schoolbook() {
            return transform::convolve(self, out, start, terms, accumulate);
        }
        self.sums.convolve(out, start, terms, accumulate)
    }

    fn pointwise(&self, out: ViewMut, a: View, b: View) -> Result<()> {
        self.sums.pointwise(out, &[(a, b)], false);
        Ok(())
    }

    fn pseudo_quotient(&self, out: ViewMut, a: View, b: View) -> Result<()> {
        self.residues.pseudo_quotient(&self.sums, out, a, b)
    }

    fn invert(&self, out: ViewMut, a: View) -> Result<()> {
        self.residues.invert(out, a)
    }

    fn is_square(&self, a: View) -> Result<bool> {
        Ok(self.residues.is_square(a))
    }

    fn frobenius(&self, mut out: ViewMut, a: View) -> Result<()> {
        out.assign(a);
        Ok(())
    }

    fn matrix_words(&self, shape: Shape) -> usize {
        self.sums.matrix_words(shape)
    }

    fn set_row(&self, matrix: &mut [u64], shape: Shape, index: usize, row: View) {
        self.sums.set_row(matrix, shape, index, row);
    }

    fn mul_matrix(&self, out: ViewMut, scalars: View, matrix: &[u64], shape: Shape) -> Result<()> {
        let shared = self.is_worth_sharing((scalars.len() * shape.columns / 8) as u64 * self.speed.cycles);
        self.sums.mul_matrix(out, scalars, matrix, shape, shared)
    }

    fn product_cost(&self, a: usize, b: usize) -> Cycles {
        let schoolbook = self.speed.schoolbook(a, b);
        if a.min(b) > self.schoolbook_len {
            schoolbook.min(3 * self.transform_cost(a + b))
        } else {
            schoolbook
        }
    }

    fn matrix_cost(&self, shape: Shape) -> Cycles {
        // Narrow products take half the instructions, which only a matrix's shared loads let show.
        let products = shape.rows as u64 * shape.columns.max(self.speed.lanes) as u64;
        self.speed.sums(products >> u32::from(self.p_bits <= NARROW_BITS.into()), shape.columns)
    }
}

impl<R: Residues + ?Sized> Transforms for PrimeField<R> {
    /// For each prime: the levels of butterflies, and a product by each digit on the way in or out.
    fn transform_cost(&self, len: usize) -> Cycles {
        let len = self.rns.length_for(len);
        let quarter_cycles = 5 * u64::from(len.ilog2()) + 12 + 4 * self.sums.digits as u64;
        let each = 2 * CALL_CYCLES + len as u64 * quarter_cycles / (4 * self.speed.lanes as u64);
        (self.rns.estimate_primes(len) as u64 * each * self.tuning.transform_percent / 100).max(1)
    }

    fn transform(&self, len: usize) -> Result<Option<Box<dyn Transform + '_>>> {
        self.plan(len)?.map(|plan| Ok(try_box(plan)? as _)).transpose()
    }
}
