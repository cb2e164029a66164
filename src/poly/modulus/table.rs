//! Reduction by a table of x^n, ..., x^(2n-1) mod f: one matrix product, for small degrees.

use crate::poly::{Matrix, Poly, Ring};
use crate::runtime::Result;

pub struct Table<'r>(Matrix<'r>);

impl<'r> Table<'r> {
    pub fn new(ring: &'r Ring, f: &Poly) -> Result<Self> {
        let (n, mut matrix) = (f.degree(), Matrix::new(ring, f.degree(), f.degree())?);
        let first = ring.neg(&ring.slice(f, 0..n)?)?;
        // Row i lies in columns n - i to 2n - i of this, so each is the one before moved up by one.
        let mut rows = ring.zeroed(2 * n)?;
        rows.view_mut().skip(n).assign(first.view());
        for index in 0..n {
            let (mut row, top) = rows.view_mut().split_at(2 * n - index);
            let mut row = row.skip(n - index);
            if index > 0 {
                ring.field.convolve(row.reborrow(), 0, &[(top.view().columns(0..1), first.view())], true)?;
            }
            matrix.set_row(index, row.view());
        }
        Ok(Self(matrix))
    }

    #[inline]
    pub fn mul(&self, ring: &Ring, a: &Poly, b: &Poly) -> Result<Poly> {
        let mut product = ring.scratch((a.len() + b.len()).saturating_sub(1))?;
        ring.field.convolve(product.view_mut(), 0, &[(a.view(), b.view())], false)?;
        ring.checkpoint(&product)?;
        if product.len() > self.0.rows() {
            self.fold(&mut product)?;
        }
        Ok(product.trimmed())
    }

    /// Reduces a polynomial with n to 2n coefficients to exactly n, leading zeros included.
    #[inline]
    pub fn fold(&self, a: &mut Poly) -> Result<()> {
        let (low, high) = a.view_mut().split_at(self.0.rows());
        self.0.add_combinations(low, high.view())?;
        a.reuse(self.0.rows())
    }
}
