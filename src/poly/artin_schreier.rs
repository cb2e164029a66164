//! The equation y^2 + y = c over GF(2^k), whose left side is linear over GF(2).

use super::{Poly, Ring};
use crate::kernel::bit_euclid::bit_len;
use crate::runtime::{Buffer, Result, job, try_box};

/// Rows of two elements, y^2 + y and y, in canonical words. Row i is zero, or its first element
/// has i + 1 bits.
pub struct Solutions(Buffer);

impl Solutions {
    fn new(ring: &Ring) -> Result<Self> {
        let (k, size) = (ring.spec().degree, ring.spec().element_words);
        let mut basis = Buffer::zeroed(k * size)?;
        (0..k).for_each(|bit| basis[bit * size + bit / 64] = 1 << (bit % 64));
        let all = ring.import(&basis)?;
        let images = ring.export(&ring.add(&ring.conjugate(&all)?, &all)?)?;
        let (mut solutions, mut row) = (Self(Buffer::zeroed(2 * k * size)?), Buffer::zeroed(2 * size)?);
        for (image, y) in images.chunks_exact(size).zip(basis.chunks_exact(size)) {
            row[..size].copy_from_slice(image);
            row[size..].copy_from_slice(y);
            if let Some(top) = solutions.reduce(&mut row) {
                solutions.0[2 * size * top..][..2 * size].copy_from_slice(&row);
            }
            job::checkpoint(k * size)?;
        }
        Ok(solutions)
    }

    /// Adds rows to `sum` until its first element is zero; or else returns the leading bit that has no row.
    fn reduce(&self, sum: &mut [u64]) -> Option<usize> {
        loop {
            let top = bit_len(&sum[..sum.len() / 2]).checked_sub(1)?;
            let row = &self.0[top * sum.len()..][..sum.len()];
            if row[top / 64] == 0 {
                return Some(top);
            }
            sum.iter_mut().zip(row).for_each(|(word, other)| *word ^= other);
        }
    }
}

impl Ring {
    /// Whether this is a GF(2^k) whose table for [`Ring::artin_schreier_root`] is worth building, and fits.
    pub fn has_artin_schreier_table(&self) -> bool {
        let (spec, k) = (self.spec(), self.spec().degree);
        let fits = || self.solutions.get().is_some() || 2 * k * spec.element_words <= self.table_budget(2);
        spec.is_binary() && (2..=self.tuning().binary_quadratics).contains(&k) && fits()
    }

    /// A constant y with y^2 + y = c, if there is one; y + 1 is the other.
    pub fn artin_schreier_root(&self, c: &Poly) -> Result<Option<Poly>> {
        let solutions = self.solutions.get_or_try_init(|| try_box(Solutions::new(self)?))?;
        let size = self.spec().element_words;
        let mut sum = Buffer::zeroed(2 * size)?;
        self.field.export(&mut sum[..size * c.len()], c.view())?;
        solutions.reduce(&mut sum).is_none().then(|| self.import(&sum[size..])).transpose()
    }
}
