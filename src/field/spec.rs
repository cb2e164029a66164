//! Which field: its prime and modulus, and the canonical words of its elements.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::runtime::{Buffer, Random, Result};

/// GF(p), or GF(p)[a] modulo a monic irreducible polynomial.
///
/// *Canonical words* are the public form of coefficients, `element_words` to each, except that those
/// of GF(2) are packed 64 to a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FieldSpec {
    pub characteristic: BigUint,
    /// The characteristic's words.
    pub prime_words: Vec<u64>,
    pub degree: usize,
    /// The modulus's canonical words over GF(p); empty for a prime field.
    pub modulus: Vec<u64>,
    pub element_words: usize,
}

impl FieldSpec {
    pub fn prime(characteristic: BigUint) -> Self {
        let prime_words = characteristic.to_u64_digits();
        Self { characteristic, degree: 1, modulus: Vec::new(), element_words: prime_words.len(), prime_words }
    }

    /// The extension of this prime field by a modulus of degree `degree`.
    pub fn extended(&self, modulus: &[u64], degree: usize) -> Self {
        let element_words = if self.is_binary() { degree.div_ceil(64) } else { degree * self.element_words };
        Self { degree, modulus: modulus.to_vec(), element_words, ..self.clone() }
    }

    pub fn prime_subfield(&self) -> Self {
        Self::prime(self.characteristic.clone())
    }

    /// Whether the characteristic is 2.
    #[inline]
    pub fn is_binary(&self) -> bool {
        self.prime_words == [2]
    }

    /// Whether canonical words hold 64 coefficients each.
    #[inline]
    pub fn is_packed(&self) -> bool {
        self.degree == 1 && self.is_binary()
    }

    /// The characteristic, if it fits a word.
    #[inline]
    pub fn word_prime(&self) -> Option<u64> {
        (self.prime_words.len() == 1).then(|| self.prime_words[0])
    }

    /// The canonical words that `len` coefficients take.
    #[inline]
    pub fn words_for(&self, len: usize) -> usize {
        if self.is_packed() { len.div_ceil(64) } else { len.saturating_mul(self.element_words) }
    }

    /// Whether `element_words` words are an element.
    #[inline]
    pub fn contains(&self, element: &[u64]) -> bool {
        if self.is_binary() {
            return self.degree.is_multiple_of(64) || element[self.degree / 64] >> (self.degree % 64) == 0;
        }
        element
            .chunks_exact(self.prime_words.len())
            .all(|residue| compare(residue, &self.prime_words).is_lt())
    }

    /// The index of the first of some whole elements that is out of range.
    #[inline(always)]
    pub fn first_outside(&self, words: &[u64]) -> Option<usize> {
        match (self.element_words, &self.prime_words[..]) {
            (1, [2]) if words.iter().fold(0, |all, word| all | word) >> 1 >> (self.degree - 1) == 0 => None,
            (1, &[p]) if p > 2 => words.iter().position(|&word| word >= p),
            _ => self.first_outside_of_any_size(words),
        }
    }

    fn first_outside_of_any_size(&self, words: &[u64]) -> Option<usize> {
        words.chunks_exact(self.element_words).position(|element| !self.contains(element))
    }

    /// The modulus of GF(2^k) for k <= 64, without any term a^64. GF(2) has none, or one that may lack its constant term.
    pub fn binary_word_modulus(&self) -> u64 {
        if self.degree == 1 { 0b11 } else { self.modulus[0] }
    }

    /// Uniform coefficients, drawn from the constant term up. Seeded outputs depend on this order.
    pub fn random_words(&self, random: &mut Random, len: usize) -> Result<Buffer> {
        let mut words = Buffer::scratch(self.words_for(len))?;
        if self.is_packed() {
            random.bits(&mut words, len);
        } else if self.is_binary() {
            words.chunks_exact_mut(self.element_words).for_each(|element| random.bits(element, self.degree));
        } else {
            words
                .chunks_exact_mut(self.prime_words.len())
                .for_each(|residue| random.below(residue, &self.prime_words));
        }
        Ok(words)
    }

    /// The canonical order of elements, or of polynomials without leading zeros, by their words.
    #[inline]
    pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
        a.len().cmp(&b.len()).then_with(|| compare(a, b))
    }
}

#[inline]
fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}
