//! Horner's rule at every element of GF(p), p < 256, whose steps fit 16 bits.

use super::{MOST_POINTS, Search};
use crate::kernel::lanes::{Lanes, reduce_one_u16};
use crate::kernel::{Cpu, with_lanes};
use crate::small::Space;

/// The points that are evaluated together, in a loop that the compiler turns into vectors.
const BLOCK: usize = 32;

pub struct Horner {
    p: u16,
    /// floor(2^16 / p)
    reciprocal: u16,
    cpu: Cpu,
}

impl Horner {
    pub fn new(p: u64, cpu: Cpu) -> Option<Self> {
        (p <= MOST_POINTS as u64).then(|| Self { p: p as u16, reciprocal: u16::MAX / p as u16, cpu })
    }

    #[inline(always)]
    fn search(&self, f: &[u64], out: &mut [u64]) -> usize {
        let (mut values, mut count) = ([[0; BLOCK]; MOST_POINTS / BLOCK], 0);
        let blocks = &mut values[..usize::from(self.p).div_ceil(BLOCK)];
        for &term in f.iter().rev() {
            for (number, block) in blocks.iter_mut().enumerate() {
                for (index, value) in block.iter_mut().enumerate() {
                    *value = reduce_one_u16(
                        *value * (number * BLOCK + index) as u16 + term as u16,
                        self.p,
                        self.reciprocal,
                    );
                }
            }
        }
        for (number, block) in blocks.iter().enumerate() {
            let mut zeros = (0..BLOCK).fold(0u32, |bits, index| bits | u32::from(block[index] == 0) << index);
            zeros &= u32::MAX >> ((number + 1) * BLOCK).saturating_sub(self.p.into());
            while zeros != 0 {
                out[count] = (number * BLOCK) as u64 + u64::from(zeros.trailing_zeros());
                (count, zeros) = (count + 1, zeros & (zeros - 1));
            }
        }
        count
    }
}

impl Search for Horner {
    fn space(&self, _: usize) -> usize {
        0
    }

    fn most_split(&self, _: usize) -> usize {
        0
    }

    fn roots(&self, f: &[u64], out: &mut [u64], _: Space) -> Option<usize> {
        Some(with_lanes!(self.cpu, integer, |lanes| lanes.run(
            #[inline(always)]
            || self.search(f, out)
        )))
    }
}
