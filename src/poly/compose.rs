//! Modular composition g(h) mod f, by Brent and Kung's method.
//!
//! With a table of h^0, ..., h^(m-1), each block of m coefficients of g is one row of a matrix
//! product. The blocks are then joined by Horner's rule in h^m, several to each reduction.

use std::sync::Mutex;

use super::modulus::Operand;
use super::{Matrix, Modulus, Poly};
use crate::field::Cycles;
use crate::runtime::{Result, TryPush, job};

/// The most blocks that are joined in one reduction.
const MAX_GROUP: usize = 24;

/// The tables for composing with one h.
pub struct Composer<'r> {
    powers: Matrix<'r>,
    /// h^m, h^(2m), ...: one for each block of a group.
    outer: Vec<Operand>,
}

/// The size of the tables, and the cost of building and using them.
struct Design {
    rows: usize,
    group: usize,
    cost: Cycles,
}

impl Design {
    fn new(modulus: &Modulus, uses: usize) -> Self {
        let (ring, n, costs, uses) = (modulus.ring(), modulus.degree(), modulus.costs(), uses.max(1) as u64);
        let (budget, granule) = (ring.table_budget(), ring.layout.granule());
        let with_rows = |rows: usize| {
            let blocks = n.div_ceil(rows) as u64;
            let room = (budget / 2 / modulus.operand_words()).min(modulus.max_terms()).clamp(1, MAX_GROUP);
            let group = ((uses * (blocks - 1)).isqrt() as usize).min(room).min(blocks as usize - 1);
            let joining =
                (blocks - 1) * costs.term + (blocks - 1).div_ceil(group.max(1) as u64) * costs.reduce;
            let each = blocks * Matrix::cost(ring, rows, n) + joining;
            Self {
                rows,
                group,
                cost: rows as u64 * costs.prepared + group as u64 * costs.mul + uses.saturating_mul(each),
            }
        };
        let most = (budget / Matrix::words(ring, 1, n)).max(2);
        let balanced = ((uses * n as u64).saturating_mul(costs.term + costs.reduce / 8) / costs.prepared)
            .isqrt() as usize;
        let blocks = n.div_ceil(balanced.clamp(2, most));
        let split = with_rows(n.div_ceil(blocks).next_multiple_of(granule).min(n));
        Some(n)
            .filter(|&n| n <= most)
            .map(with_rows)
            .filter(|whole| whole.cost <= split.cost)
            .unwrap_or(split)
    }
}

impl<'r> Composer<'r> {
    /// The cost of the tables and of `uses` compositions.
    pub fn cost(modulus: &Modulus, uses: usize) -> Cycles {
        Design::new(modulus, uses).cost
    }

    /// Tables for a residue h, sized for about `uses` compositions.
    pub fn new(modulus: &Modulus<'r>, h: &Poly, uses: usize) -> Result<Self> {
        let Design { rows, group, .. } = Design::new(modulus, uses);
        Self::with_size(modulus, h, rows, group)
    }

    /// The whole matrix of the map g -> g(h).
    pub fn with_full_matrix(modulus: &Modulus<'r>, h: &Poly) -> Result<Self> {
        Self::with_size(modulus, h, modulus.degree(), 0)
    }

    fn with_size(modulus: &Modulus<'r>, h: &Poly, rows: usize, group: usize) -> Result<Self> {
        let (ring, multiplier) = (modulus.ring(), modulus.prepare(h)?);
        let shared = ring.is_worth_sharing(rows as u64 * modulus.costs().prepared / 8);
        let chains = if shared { job::threads().min(rows / 24).max(1) } else { 1 };
        let powers = Mutex::new(Matrix::new(ring, rows, modulus.degree())?);
        let mut last_powers = job::map(chains, true, |chain| {
            let (first, end) = (chain * rows / chains, (chain + 1) * rows / chains);
            let mut power = if first == 0 { ring.one()? } else { modulus.pow(h, &first.into())? };
            for row in first..end {
                powers.lock().expect("no holder panics").set_row(row, power.view());
                if row + 1 < end || end == rows && group > 0 {
                    power =
                        if row == 0 { h.try_clone()? } else { modulus.mul_by_sum(&power, &[&multiplier])? };
                }
            }
            Ok(power)
        })?;
        let (mut outer, step) = (Vec::new(), last_powers.pop().expect("there is a chain"));
        let mut power = step.try_clone()?;
        for index in 0..group {
            if index > 0 {
                power = modulus.dot(&[(power.view(), &outer[0])])?;
            }
            outer.try_push(modulus.operand(&power)?)?;
        }
        Ok(Self { powers: powers.into_inner().expect("no holder panics"), outer })
    }

    /// g(h) modulo the modulus that the tables were built for, for a residue g.
    pub fn apply(&self, modulus: &Modulus, g: &Poly) -> Result<Poly> {
        let (ring, rows) = (modulus.ring(), self.powers.rows());
        if g.len() <= rows {
            return Ok(self.powers.combine(g)?.into_only());
        }
        // All blocks are combined in one pass over the table, if the budget holds the results.
        let count = g.len().div_ceil(rows);
        let (batch, mut sum) =
            ((ring.table_budget() / ring.words(modulus.degree())).clamp(1, count), ring.zero());
        for start in (0..count).step_by(batch).rev() {
            let blocks = self.powers.combine(&ring.slice(g, start * rows..(start + batch) * rows)?)?;
            let mut top = batch.min(count - 1 - start);
            if top < batch {
                sum = blocks.get(top)?;
            }
            while top > 0 {
                let (first, mut terms) = (top.saturating_sub(self.outer.len()), Vec::new());
                for (block, power) in (first + 1..=top).zip(&self.outer) {
                    terms.try_push((if block == top { sum.view() } else { blocks.view(block) }, power))?;
                }
                sum = ring.add(&modulus.dot(&terms)?, &blocks.get(first)?)?;
                top = first;
            }
        }
        Ok(sum)
    }
}
