//! The residues with v^2 = v modulo a polynomial over GF(2): Berlekamp's subalgebra.

use super::{Modulus, Poly, Ring};
use crate::field::Cycles;
use crate::kernel::bit_matrix::{Echelon, system_words};
use crate::kernel::lanes::portable::spread;
use crate::runtime::Result;

/// Modulo a square-free f, an idempotent is 0 or 1 modulo each factor, in any combination.
pub struct Idempotents<'r> {
    modulus: Modulus<'r>,
    system: Echelon,
}

impl<'r> Idempotents<'r> {
    /// The cost for this degree, if the field is GF(2) and the matrix fits the budget for a table.
    pub fn cost(ring: &Ring, degree: usize) -> Option<Cycles> {
        let words = system_words(degree);
        let fits = ring.layout.is_packed()
            && degree <= ring.tuning().bit_berlekamp
            && words <= ring.table_budget(degree);
        fits.then(|| 40 * degree as u64 + words as u64 * degree as u64 / 300)
    }

    /// For f of degree at least 2.
    pub fn new(ring: &'r Ring, f: &Poly) -> Result<Self> {
        let (n, shared_words) = (f.degree(), ring.tuning().shared_cycles as usize);
        let reciprocal = ring.div(&ring.monomial(2 * n)?, f)?;
        let system = Echelon::berlekamp(
            f.view().plane(0),
            n,
            reciprocal.view().plane(0),
            ring.backend(),
            shared_words,
        )?;
        Ok(Self { modulus: Modulus::new(ring, f)?, system })
    }

    /// The number of distinct factors of f.
    pub fn dimension(&self) -> usize {
        self.system.free_columns().count()
    }

    /// A basis, but for the constant 1. Each element is computed when it is asked for.
    pub fn basis(&self) -> impl Iterator<Item = Result<Poly>> {
        self.system.free_columns().skip(1).map(|column| self.complete(&self.system.solution(column)?))
    }

    /// The idempotent whose upper half is this, reversed. Its lower half u solves u = u^2 + r,
    /// where r is the residue of the upper half's square, from the lowest word up.
    fn complete(&self, reversed: &[u64]) -> Result<Poly> {
        let (ring, n) = (self.modulus.ring(), self.modulus.degree());
        let mut mirror = ring.scratch(n + 1)?;
        for (index, word) in mirror.view_mut().plane(0).iter_mut().rev().enumerate() {
            *word = reversed.get(index).map_or(0, |word| word.reverse_bits());
        }
        let upper = ring.shift_down(&mirror.trimmed(), 63 - n % 64)?;
        let mut lower = self.modulus.square(&upper)?;
        lower.pad(n)?;
        let mut words = lower.view_mut();
        let words = words.plane(0);
        let first = words[0] & !1;
        words[0] = (0..5).fold(first, |u, _| first ^ spread(u as u32));
        for index in 1..words.len() / 2 + words.len() % 2 {
            words[index] ^= spread((words[index / 2] >> (32 * (index % 2))) as u32);
        }
        lower.truncate(n.div_ceil(2));
        ring.add(&upper, &lower)
    }
}
