//! GF(p) for odd p of any size: Montgomery digits across lanes, and transforms for long products.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::cost::{CALL_CYCLES, Cycles, Speed};
use super::{
    Arithmetic, FieldSpec, Shape, Transform, pow_by_windows, pseudo_quotient_by_products, transform,
};
use crate::kernel::rns::Rns;
use crate::kernel::sums::Sums;
use crate::kernel::{Backend, Term, View, ViewMut};
use crate::number::big;
use crate::number::word::{self, WordModulus};
use crate::runtime::{Buffer, Result, job};
use crate::tuning::Tuning;

/// Scalar arithmetic for a prime that fits a word. Its constants are operands for Montgomery products.
struct WordPrime {
    modulus: WordModulus,
    /// Turns a into the stored a R.
    enter: u64,
    leave: u64,
    /// Turns the inverse of a R into the stored inverse.
    enter_twice: u64,
}

pub struct PrimeField {
    p: BigUint,
    prime_words: usize,
    pub sums: Sums,
    pub rns: Rns,
    pub speed: Speed,
    word: Option<WordPrime>,
    r_squared: BigUint,
    /// Factors that bring a plain residue into the stored form, and back.
    enter: Vec<u64>,
    leave: Vec<u64>,
    tuning: Tuning,
}

impl PrimeField {
    /// `degree` is that of the extension that will sum this field's products.
    pub fn new(spec: &FieldSpec, degree: usize, backend: Backend, tuning: Tuning) -> Self {
        let p = spec.characteristic.clone();
        let sums = Sums::integer(&p, backend);
        let r_bits = sums.digit_bits as usize * sums.rounds;
        let r_squared = (BigUint::one() << (2 * r_bits)) % &p;
        let word = spec.word_prime().map(|p| {
            let modulus = WordModulus::new(p);
            let r = modulus.pow(2, r_bits as u64);
            let [enter, leave, enter_twice] =
                [r, modulus.invert(r), modulus.mul(r, r)].map(|c| modulus.enter(c));
            WordPrime { modulus, enter, leave, enter_twice }
        });
        let shared_words = (tuning.shared_cycles * sums.lanes as u64 / 24) as usize;
        Self {
            prime_words: spec.prime_words.len(),
            rns: Rns::new(&p, &sums, 2 * degree, shared_words, backend),
            speed: Speed { cycles: sums.digits.pow(2) as u64, lanes: sums.lanes },
            enter: big::digits(&r_squared, sums.digit_bits, sums.digits),
            leave: big::digits(&BigUint::one(), sums.digit_bits, sums.digits),
            p,
            sums,
            word,
            r_squared,
            tuning,
        }
    }

    /// The stored value of a coefficient, for a prime that fits a word.
    #[inline]
    fn get_word(&self, a: View, column: usize) -> u64 {
        let low = a.plane(0)[column];
        if a.planes() > 1 { low | a.plane(1)[column] << self.sums.digit_bits } else { low }
    }

    #[inline]
    fn set_word(&self, out: &mut ViewMut, column: usize, value: u64) {
        out.plane(0)[column] = value & u64::MAX >> (64 - self.sums.digit_bits);
        if out.planes() > 1 {
            out.plane(1)[column] = value >> self.sums.digit_bits;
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
    pub fn import_spaced(&self, mut out: ViewMut, words: &[u64], step: usize) -> Result<()> {
        if let Some(word) = &self.word {
            for column in 0..out.len() {
                self.set_word(&mut out, column, word.modulus.montgomery(words[column * step], word.enter));
            }
            return Ok(());
        }
        let mut digits = Buffer::scratch(out.planes() * out.len())?;
        let mut plain = ViewMut::new(&mut digits, out.planes(), out.len(), out.len());
        for column in 0..out.len() {
            self.set_words(&mut plain, column, &words[column * step..][..self.prime_words]);
        }
        self.sums.convolve(out, 0, &[(View::element(&self.enter), plain.view())], false);
        Ok(())
    }

    /// `export`, for residues that lie `step` words apart.
    pub fn export_spaced(&self, words: &mut [u64], a: View, step: usize) -> Result<()> {
        if let Some(word) = &self.word {
            for column in 0..a.len() {
                words[column * step] = word.modulus.montgomery(self.get_word(a, column), word.leave);
            }
            return Ok(());
        }
        let mut digits = Buffer::scratch(a.planes() * a.len())?;
        let mut plain = ViewMut::new(&mut digits, a.planes(), a.len(), a.len());
        self.sums.convolve(plain.reborrow(), 0, &[(View::element(&self.leave), a)], false);
        for column in 0..a.len() {
            self.get_words(&mut words[column * step..][..self.prime_words], plain.view(), column);
        }
        Ok(())
    }

    pub fn is_worth_sharing(&self, cost: Cycles) -> bool {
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
        let short = |(a, b): &Term| a.len().min(b.len()) <= transform::SHORT;
        let schoolbook = || self.speed.window(start, out.len(), terms);
        if !terms.iter().all(short) && transform::cost(self, start, out.len(), terms) < schoolbook() {
            return transform::convolve(self, out, start, terms, accumulate);
        }
        self.sums.convolve(out, start, terms, accumulate);
        Ok(())
    }

    fn pointwise(&self, out: ViewMut, a: View, b: View) -> Result<()> {
        self.sums.pointwise(out, &[(a, b)], false);
        Ok(())
    }

    /// Any common factor will do for a word prime, if it is a square, as 2^64 and R are.
    fn pseudo_quotient(&self, mut out: ViewMut, a: View, b: View) -> Result<()> {
        let Some(WordPrime { modulus, .. }) = self.word else {
            return pseudo_quotient_by_products(self, out, a, b);
        };
        let [a1, a0, b1, b0] =
            [self.get_word(a, 0), self.get_word(a, 1), self.get_word(b, 0), self.get_word(b, 1)];
        self.set_word(&mut out, 0, modulus.sub(modulus.montgomery(a0, b1), modulus.montgomery(a1, b0)));
        self.set_word(&mut out, 1, modulus.montgomery(modulus.value() - a0, b0));
        self.set_word(&mut out, 2, modulus.montgomery(b0, b0));
        Ok(())
    }

    fn invert(&self, mut out: ViewMut, a: View) -> Result<()> {
        if let Some(word) = &self.word {
            let inverse = word.modulus.invert(self.get_word(a, 0));
            self.set_word(&mut out, 0, word.modulus.montgomery(inverse, word.enter_twice));
            return Ok(());
        }
        let inverse = big::invert(&self.get_big(a)?, &self.p) * &self.r_squared % &self.p;
        self.set_words(&mut out, 0, &inverse.to_u64_digits());
        job::checkpoint(self.prime_words.pow(2))
    }

    /// R is an even power of 2, so a square.
    fn is_square(&self, a: View) -> Result<bool> {
        Ok(1 == match &self.word {
            Some(word) => word::jacobi(self.get_word(a, 0), word.modulus.value()),
            None => big::jacobi(&self.get_big(a)?, &self.p),
        })
    }

    fn pow(&self, mut out: ViewMut, a: View, exponent: &BigUint) -> Result<()> {
        let (Some(word), Some(exponent), 1) = (&self.word, exponent.to_u64(), a.len()) else {
            return pow_by_windows(self, out, a, exponent);
        };
        let power = word.modulus.pow(word.modulus.montgomery(self.get_word(a, 0), word.leave), exponent);
        self.set_word(&mut out, 0, word.modulus.montgomery(power, word.enter));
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
        self.transform_cost(a + b)
            .filter(|_| a.min(b) > transform::SHORT)
            .map_or(schoolbook, |cost| schoolbook.min(3 * cost))
    }

    fn matrix_cost(&self, shape: Shape) -> Cycles {
        self.speed.sums(shape.rows as u64 * shape.columns.max(self.speed.lanes) as u64, shape.columns)
    }

    /// For each prime: the levels of butterflies, and a product by each digit on the way in or out.
    fn transform_cost(&self, len: usize) -> Option<Cycles> {
        let len = self.rns.length_for(len);
        let quarter_cycles = 5 * u64::from(len.ilog2()) + 12 + 4 * self.sums.digits as u64;
        let each = 2 * CALL_CYCLES + len as u64 * quarter_cycles / (4 * self.speed.lanes as u64);
        Some((self.rns.estimate_primes(len) as u64 * each * self.tuning.transform_percent / 100).max(1))
    }

    fn transform(&self, len: usize) -> Result<Option<Transform<'_>>> {
        Ok(self.rns.plan(len)?.map(|plan| Transform::new(plan, None)))
    }
}
