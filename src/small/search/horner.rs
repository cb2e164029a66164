//! Horner's rule at every element of GF(p), for a p whose steps fit 16 bits.

use super::{MOST_POINTS, Search};
use crate::kernel::lanes::{IntegerLanes, Lanes, MOST_LANES};
use crate::kernel::{Cpu, with_lanes};
use crate::number::word::inverse_mod_word;
use crate::runtime::{Result, job};
use crate::small::loops::significant;
use crate::small::{Found, Space, plan};

/// Values stay below 3p.
pub const MAX_PRIME: u64 = 1 << 14;
/// The vectors of points that are evaluated together.
const BLOCK: usize = 4;
/// The most divisions that multiple roots may take. Beyond that, a square-free decomposition is faster.
const MOST_DIVISIONS: usize = 32;

pub struct Horner {
    p: u16,
    /// floor(2^16 / p), and 1/p modulo 2^16.
    reciprocal: u16,
    inverse: u16,
    /// floor(2^64 / p)
    long_reciprocal: u64,
    /// The points of the first block on the widest lanes, and the next one, times 2^16.
    points: [u16; 4 * BLOCK * MOST_LANES + 1],
    cpu: Cpu,
}

fn count_of<L: Lanes>(_: L) -> u64 {
    L::COUNT as u64
}

impl Horner {
    pub fn new(p: u64, cpu: Cpu) -> Option<Self> {
        let (p, mut point) = ((p <= MAX_PRIME).then_some(p as u16)?, 0);
        let unit = ((1 << 16) % u32::from(p)) as u16;
        Some(Self {
            p,
            reciprocal: u16::MAX / p,
            inverse: inverse_mod_word(p.into()) as u16,
            long_reciprocal: u64::MAX / u64::from(p),
            points: std::array::from_fn(|_| {
                let next = (point + unit).min((point + unit).wrapping_sub(p));
                std::mem::replace(&mut point, next)
            }),
            cpu,
        })
    }

    #[inline(always)]
    fn reduce(&self, sum: u64) -> u64 {
        let rest =
            sum - ((u128::from(sum) * u128::from(self.long_reciprocal)) >> 64) as u64 * u64::from(self.p);
        rest.min(rest.wrapping_sub(self.p.into()))
    }

    /// Passes on the zeros of `f` in ascending order. A step is Montgomery's product by the point.
    #[inline(always)]
    fn search<L: IntegerLanes>(&self, lanes: L, f: &[u64], found: &mut dyn FnMut(u64)) {
        const QUARTERS: u64 = u64::MAX / 0xffff;
        let (p, width, mut points) = (self.p, 4 * L::COUNT, [lanes.zero(); BLOCK]);
        for (points, table) in points.iter_mut().zip(self.points.chunks_exact(width)) {
            // SAFETY: the chunk is a vector long.
            *points = unsafe { lanes.load_unaligned(table.as_ptr()) };
        }
        let step = lanes.splat(u64::from(self.points[BLOCK * width]) * QUARTERS);
        for first in (0..usize::from(p)).step_by(BLOCK * width) {
            let (mut values, mut reduced) = ([lanes.zero(); BLOCK], [[0u16; 4 * MOST_LANES]; BLOCK]);
            for &term in f.iter().rev() {
                for (value, &points) in values.iter_mut().zip(&points) {
                    *value = lanes.add(
                        lanes.montgomery_u16(*value, points, p, self.inverse),
                        lanes.splat(term * QUARTERS),
                    );
                }
            }
            for (((reduced, &value), points), first) in
                reduced.iter_mut().zip(&values).zip(&mut points).zip((first..).step_by(width))
            {
                // SAFETY: the array holds any vector.
                unsafe {
                    reduced.as_mut_ptr().cast::<L::Vector>().write_unaligned(lanes.reduce_u16(
                        value,
                        p,
                        self.reciprocal,
                    ))
                };
                *points = lanes.reduce_u16(lanes.add(*points, step), p, self.reciprocal);
                let zeros = reduced[..width]
                    .iter()
                    .enumerate()
                    .fold(0u32, |bits, (i, &value)| bits | u32::from(value == 0) << i);
                let mut zeros =
                    u64::from(zeros) & ((1 << usize::from(p).saturating_sub(first).min(width)) - 1);
                while zeros != 0 {
                    found(first as u64 + u64::from(zeros.trailing_zeros()));
                    zeros &= zeros - 1;
                }
            }
        }
    }

    /// Passes on the zeros of `f` or of its derivative, in ascending order. Since x^p = x, the terms are first summed into p.
    #[inline(always)]
    fn zeros(&self, f: &[u64], is_derivative: bool, found: &mut dyn FnMut(u64), mut space: Space) {
        let (p, terms) = (usize::from(self.p), &f[usize::from(is_derivative)..]);
        let folded = match is_derivative || terms.len() > p {
            true => {
                let folded = space.zeros(terms.len().min(p));
                folded[0] = terms[0];
                for (lap, terms) in terms[1..].chunks(p - 1).enumerate() {
                    let weight =
                        |index: usize| if is_derivative { (lap * (p - 1) + index + 2) as u64 } else { 1 };
                    folded[1..]
                        .iter_mut()
                        .zip(terms)
                        .enumerate()
                        .for_each(|(index, (sum, term))| *sum += term * weight(index));
                }
                folded.iter_mut().for_each(|sum| *sum = self.reduce(*sum));
                &folded[..significant(folded, 1)]
            }
            false => terms,
        };
        self.evaluate(folded, found);
    }

    #[inline(never)]
    fn evaluate(&self, f: &[u64], found: &mut dyn FnMut(u64)) {
        with_lanes!(self.cpu, integer, |lanes| lanes.run(
            #[inline(always)]
            || self.search(lanes, f, found)
        ));
    }

    /// Writes the distinct roots to the start of `out`, and returns their number.
    fn list_roots(&self, f: &[u64], out: &mut [u64], space: Space) -> usize {
        let mut count = 0;
        self.zeros(f, false, &mut |root| (out[count], count) = (root, count + 1), space);
        count
    }

    /// How often x - `root` divides `f`, unless that takes more divisions than are `left`.
    fn multiplicity(
        &self,
        f: &[u64],
        root: u64,
        left: &mut usize,
        mut space: Space,
    ) -> Result<Option<usize>> {
        if root == 0 {
            return Ok(f.iter().position(|&term| term != 0));
        }
        let terms = space.copy(f);
        for count in 0..*left {
            let mut value = 0;
            for term in terms[count..].iter_mut().rev() {
                value = self.reduce(value * root + *term);
                *term = value;
            }
            if value != 0 {
                *left -= count + 1;
                return Ok(Some(count));
            }
            job::checkpoint(terms.len())?;
        }
        Ok(None)
    }
}

impl Search for Horner {
    fn space(&self, len: usize) -> usize {
        len + 2 * len.min(self.p.into())
    }

    fn most_split(&self, degree: usize) -> usize {
        if usize::from(self.p) <= MOST_POINTS { 0 } else { degree }
    }

    /// Factoring needs x^p in any case, so only the smallest fields are searched first.
    fn roots(&self, f: &[u64], out: &mut [u64], space: Space) -> Option<usize> {
        (usize::from(self.p) <= MOST_POINTS).then(|| self.list_roots(f, out, space))
    }

    /// The multiple roots are those of the derivative too.
    fn counted_roots(&self, f: &[u64], found: Found, mut space: Space) -> Result<bool> {
        let (degree, most) = (f.len() - 1, f.len().min(self.p.into()));
        if !plan::horner_pays(self.p.into(), degree, with_lanes!(self.cpu, integer, |lanes| count_of(lanes)))
        {
            return Ok(false);
        }
        let (roots, multiplicities) = (space.scratch(most), space.scratch(most));
        let count = self.list_roots(f, roots, space.lend());
        let (roots, multiplicities, mut left) =
            (&roots[..count], &mut multiplicities[..count], MOST_DIVISIONS);
        multiplicities.fill(1);
        if (1..degree).contains(&count) {
            let mark = &mut |zero| _ = roots.binary_search(&zero).map(|index| multiplicities[index] = 2);
            self.zeros(f, true, mark, space.lend());
            for (&root, multiplicity) in
                roots.iter().zip(&mut *multiplicities).filter(|(_, marked)| **marked > 1)
            {
                let Some(times) = self.multiplicity(f, root, &mut left, space.lend())? else {
                    return Ok(false);
                };
                *multiplicity = times as u64;
            }
        }
        job::checkpoint(degree)?;
        roots
            .iter()
            .zip(multiplicities)
            .try_for_each(|(&root, &mut multiplicity)| found(&[root], multiplicity as usize))?;
        Ok(true)
    }
}
