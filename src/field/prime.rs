//! GF(p) for odd p of any size: Montgomery digits across lanes, and transforms for long products.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::cost::{ALWAYS_SHORT, CALL_CYCLES, Cycles, Speed};
use super::word_prime::WordPrime;
use super::{
    Arithmetic, FieldSpec, Shape, Transform, pow_by_windows, pseudo_quotient_by_products, transform,
};
use crate::kernel::lanes::NARROW_BITS;
use crate::kernel::rns::{Plan, Rns};
use crate::kernel::sums::Sums;
use crate::kernel::{Backend, Term, View, ViewMut, single};
use crate::number::{big, residues};
use crate::runtime::{Buffer, Result, job};
use crate::tuning::Tuning;

pub struct PrimeField {
    p: BigUint,
    prime_words: usize,
    pub sums: Sums,
    rns: Rns,
    pub speed: Speed,
    /// No transform beats the schoolbook with an operand this short.
    short: usize,
    word: Option<WordPrime>,
    r_squared: BigUint,
    /// Factors that bring a plain residue into the stored form, and back.
    enter: Vec<u64>,
    leave: Vec<u64>,
    backend: Backend,
    tuning: Tuning,
}

impl PrimeField {
    /// `degree` is that of the extension that will sum this field's products.
    pub fn new(spec: &FieldSpec, degree: usize, backend: Backend, tuning: Tuning) -> Self {
        let p = spec.characteristic.clone();
        let sums = Sums::integer(&p, backend);
        let r_bits = sums.digit_bits as usize * sums.rounds;
        let r_squared = (BigUint::one() << (2 * r_bits)) % &p;
        let word = spec.word_prime().map(|p| WordPrime::new(p, &sums));
        let shared_words = (tuning.shared_cycles * sums.lanes as u64 / 24) as usize;
        Self {
            prime_words: spec.prime_words.len(),
            rns: Rns::new(&p, &sums, 2 * degree, shared_words, backend),
            speed: Speed { cycles: sums.digits.pow(2) as u64, lanes: sums.lanes },
            short: (tuning.schoolbook_digits / sums.digits).max(ALWAYS_SHORT),
            enter: big::digits(&r_squared, sums.digit_bits, sums.digits),
            leave: big::digits(&BigUint::one(), sums.digit_bits, sums.digits),
            p,
            sums,
            word,
            r_squared,
            backend,
            tuning,
        }
    }

    fn get_words(&self, words: &mut [u64], a: View, column: usize) {
        words.fill(0);
        for (index, digit) in a.digits(column).enumerate() {
            big::xor_bit_field(words, index * self.sums.digit_bits as usize, digit);
        }
    }

    fn set_words(&self, out: &mut ViewMut, column: usize, words: &[u64]) {
        let bits = self.sums.digit_bits;
        out.set_digits(
            column,
            (0..self.sums.digits).map(|index| big::bit_field(words, index * bits as usize, bits)),
        );
    }

    fn get_big(&self, a: View) -> Result<BigUint> {
        let mut words = Buffer::scratch(self.prime_words)?;
        self.get_words(&mut words, a, 0);
        Ok(big::from_words(&words))
    }

    /// `import`, for residues that lie `step` words apart.
    pub fn import_spaced(&self, out: ViewMut, words: &[u64], step: usize) -> Result<()> {
        if let Some(word) = &self.word {
            word.import(out, words, step);
            return Ok(());
        }
        let mut digits = Buffer::scratch(out.planes() * out.len())?;
        let mut plain = ViewMut::new(&mut digits, out.planes(), out.len(), out.len());
        for column in 0..out.len() {
            self.set_words(&mut plain, column, &words[column * step..][..self.prime_words]);
        }
        self.sums.convolve(out, 0, &[(View::element(&self.enter), plain.view())], false)
    }

    /// `export`, for residues that lie `step` words apart.
    pub fn export_spaced(&self, words: &mut [u64], a: View, step: usize) -> Result<()> {
        if let Some(word) = &self.word {
            word.export(words, a, step);
            return Ok(());
        }
        let mut digits = Buffer::scratch(a.planes() * a.len())?;
        let mut plain = ViewMut::new(&mut digits, a.planes(), a.len(), a.len());
        self.sums.convolve(plain.reborrow(), 0, &[(View::element(&self.leave), a)], false)?;
        for column in 0..a.len() {
            self.get_words(&mut words[column * step..][..self.prime_words], plain.view(), column);
        }
        Ok(())
    }

    pub fn plan(&self, len: usize) -> Result<Option<Plan<'_>>> {
        if len > self.tuning.longest_transform { Ok(None) } else { self.rns.plan(len) }
    }

    fn is_worth_sharing(&self, cost: Cycles) -> bool {
        cost >= self.tuning.shared_cycles
    }
}

impl Arithmetic for PrimeField {
    fn planes(&self) -> usize {
        self.sums.digits
    }

    fn import(&self, out: ViewMut, words: &[u64]) -> Result<()> {
        self.import_spaced(out, words, self.prime_words)
    }

    fn export(&self, words: &mut [u64], a: View) -> Result<()> {
        self.export_spaced(words, a, self.prime_words)
    }

    fn add(&self, sum: ViewMut, other: View, subtract: bool) {
        self.sums.add(sum, other, subtract);
    }

    fn convolve(&self, out: ViewMut, start: usize, terms: &[Term], accumulate: bool) -> Result<()> {
        let short = |(a, b): &Term| a.len().min(b.len()) <= self.short;
        let schoolbook = || self.speed.window(start, out.len(), terms);
        if !terms.iter().all(short) && transform::cost(self, start, out.len(), terms) < schoolbook() {
            return transform::convolve(self, out, start, terms, accumulate);
        }
        self.sums.convolve(out, start, terms, accumulate)
    }

    fn pointwise(&self, out: ViewMut, a: View, b: View) -> Result<()> {
        self.sums.pointwise(out, &[(a, b)], false);
        Ok(())
    }

    fn pseudo_quotient(&self, out: ViewMut, a: View, b: View) -> Result<()> {
        let Some(word) = &self.word else { return pseudo_quotient_by_products(self, out, a, b) };
        word.pseudo_quotient(out, a, b);
        Ok(())
    }

    fn invert(&self, mut out: ViewMut, a: View) -> Result<()> {
        if let Some(word) = &self.word {
            word.invert(out, a);
            return Ok(());
        }
        let inverse = big::invert(&self.get_big(a)?, &self.p) * &self.r_squared % &self.p;
        self.set_words(&mut out, 0, &inverse.to_u64_digits());
        job::checkpoint(self.prime_words.pow(2))
    }

    /// R is an even power of 2, so a square.
    fn is_square(&self, a: View) -> Result<bool> {
        self.word
            .as_ref()
            .map_or_else(|| Ok(big::jacobi(&self.get_big(a)?, &self.p) == 1), |word| Ok(word.is_square(a)))
    }

    fn pow(&self, out: ViewMut, a: View, exponent: &BigUint) -> Result<()> {
        // A single coefficient would leave all lanes but one idle.
        if let (Some(word), Some(exponent), 1) = (&self.word, exponent.to_u64(), a.len()) {
            word.pow(out, a, exponent);
            return Ok(());
        }
        if a.len() > 1 || self.word.is_some() || exponent.bits() < 32 {
            return pow_by_windows(self, out, a, exponent);
        }
        let mut words = Buffer::scratch(self.prime_words)?;
        self.export(&mut words, a)?;
        let most_words = self.tuning.scalar_pow_words[usize::from(self.backend == Backend::Avx512)];
        if self.prime_words <= most_words.min(residues::MAX_POW_WORDS) && exponent.bits() <= self.p.bits() {
            residues::pow(&mut words, exponent, &self.p)?;
        } else {
            let power = single::pow(&big::from_words(&words), exponent, &self.p, self.backend)?;
            big::to_words(&mut words, &power);
        }
        self.import(out, &words)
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
        self.transform_cost(a + b)
            .filter(|_| a.min(b) > self.short)
            .map_or(schoolbook, |cost| schoolbook.min(3 * cost))
    }

    fn matrix_cost(&self, shape: Shape) -> Cycles {
        // Narrow products take half the instructions, which only a matrix's shared loads let show.
        let products = shape.rows as u64 * shape.columns.max(self.speed.lanes) as u64;
        self.speed.sums(products >> u32::from(self.p.bits() <= NARROW_BITS.into()), shape.columns)
    }

    /// For each prime: the levels of butterflies, and a product by each digit on the way in or out.
    fn transform_cost(&self, len: usize) -> Option<Cycles> {
        let len = self.rns.length_for(len);
        let quarter_cycles = 5 * u64::from(len.ilog2()) + 12 + 4 * self.sums.digits as u64;
        let each = 2 * CALL_CYCLES + len as u64 * quarter_cycles / (4 * self.speed.lanes as u64);
        Some((self.rns.estimate_primes(len) as u64 * each * self.tuning.transform_percent / 100).max(1))
    }

    fn word_prime(&self) -> Option<&WordPrime> {
        self.word.as_ref()
    }

    fn transform(&self, len: usize) -> Result<Option<Transform<'_>>> {
        Ok(self.plan(len)?.map(|plan| Transform::new(plan, None)))
    }
}
