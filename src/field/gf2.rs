//! GF(2), bit-packed.

use super::cost::{CALL_CYCLES, Cycles, Speed};
use super::{Arithmetic, Shape};
use crate::kernel::binary::{BitLoops, PANEL_WORDS, bit_loops, karatsuba};
use crate::kernel::{Cpu, Term, View, ViewMut};
use crate::runtime::Result;
use crate::tuning::Tuning;

pub struct Gf2 {
    pub loops: Box<dyn BitLoops>,
    pub speed: Speed,
    cutoff: usize,
    shared_cycles: Cycles,
}

impl Gf2 {
    pub fn new(cpu: Cpu, tuning: Tuning) -> Self {
        let loops = bit_loops(cpu);
        let lanes = loops.lanes();
        let speed = Speed { cycles: if lanes > 1 { 4 } else { 25 }, lanes };
        let cutoff = (tuning.karatsuba_bit_vectors * lanes).max(1);
        Self { loops, speed, cutoff, shared_cycles: tuning.shared_cycles }
    }
}

impl karatsuba::Base for Gf2 {
    fn cutoff(&self) -> usize {
        self.cutoff
    }

    fn shared_from(&self) -> usize {
        (self.shared_cycles * self.speed.lanes as u64 / self.speed.cycles).isqrt() as usize
    }

    fn window(&self, mut out: ViewMut, start: usize, a: View, b: View, accumulate: bool) {
        self.loops.convolve(out.plane(0), start, a.plane(0), b.plane(0), accumulate);
    }

    fn loops(&self) -> &dyn BitLoops {
        &*self.loops
    }
}

impl Arithmetic for Gf2 {
    fn planes(&self) -> usize {
        1
    }

    fn import(&self, mut out: ViewMut, words: &[u64]) -> Result<()> {
        out.assign(View::row(words));
        Ok(())
    }

    fn export(&self, words: &mut [u64], a: View) -> Result<()> {
        ViewMut::row(words).assign(a);
        Ok(())
    }

    fn add(&self, mut sum: ViewMut, other: View, _: bool) {
        if other.len() <= 3 { sum.xor(other) } else { self.loops.xor(sum, other) }
    }

    fn convolve(&self, out: ViewMut, start: usize, terms: &[Term], accumulate: bool) -> Result<()> {
        karatsuba::convolve(self, out, start, terms, accumulate)
    }

    fn pointwise(&self, mut out: ViewMut, a: View, b: View) -> Result<()> {
        let mut products = a.plane(0).iter().zip(b.plane(0)).map(|(x, y)| x & y);
        out.plane(0).fill_with(|| products.next().unwrap_or(0));
        Ok(())
    }

    fn invert(&self, out: ViewMut, a: View) -> Result<()> {
        self.frobenius(out, a)
    }

    fn matrix_words(&self, shape: Shape) -> usize {
        shape.rows.saturating_mul(shape.columns.next_multiple_of(PANEL_WORDS))
    }

    fn set_row(&self, matrix: &mut [u64], shape: Shape, index: usize, row: View) {
        for (panel, words) in row.plane(0).chunks(PANEL_WORDS).enumerate() {
            matrix[(panel * shape.rows + index) * PANEL_WORDS..][..words.len()].copy_from_slice(words);
        }
    }

    fn mul_matrix(&self, out: ViewMut, scalars: View, matrix: &[u64], shape: Shape) -> Result<()> {
        let shared = self.matrix_cost(shape) * (64 * scalars.len() / shape.rows) as u64 >= self.shared_cycles;
        crate::kernel::binary::mul_matrix(&*self.loops, out, scalars.plane(0), matrix, shape, shared)
    }

    fn product_cost(&self, a: usize, b: usize) -> Cycles {
        self.speed.karatsuba(a, b, self.cutoff)
    }

    /// Half the rows are added, at a vector a cycle.
    fn matrix_cost(&self, shape: Shape) -> Cycles {
        CALL_CYCLES + self.matrix_words(shape) as u64 / self.speed.lanes.max(4) as u64 / 2
    }

    fn is_square(&self, _: View) -> Result<bool> {
        Ok(true)
    }

    fn frobenius(&self, mut out: ViewMut, a: View) -> Result<()> {
        out.assign(a);
        Ok(())
    }
}
