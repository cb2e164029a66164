//! Linear maps over GF(p) between the groups of planes of an extension field's coefficients.

use crate::kernel::montgomery::Sums;
use crate::kernel::{Term, View, ViewMut};
use crate::poly::Poly;
use crate::runtime::{Result, TryPush, job, try_collect};

/// Terms handed to a kernel at once.
const BATCH: usize = 8;

/// Calls `sum(batch, accumulate)` so that it sums all the terms; the first call takes `accumulate`.
#[inline]
pub fn in_batches<'a>(
    terms: impl Iterator<Item = Term<'a>>,
    mut accumulate: bool,
    mut sum: impl FnMut(&[Term], bool) -> Result<()>,
) -> Result<()> {
    let (mut batch, mut len) = ([(View::EMPTY, View::EMPTY); BATCH], 0);
    for term in terms {
        if len == BATCH {
            sum(&batch, accumulate)?;
            (len, accumulate) = (0, true);
        }
        batch[len] = term;
        len += 1;
    }
    if len > 0 || !accumulate { sum(&batch[..len], accumulate) } else { Ok(()) }
}

/// A matrix that skips its zeros.
pub struct LinearMap {
    /// The image of each input group, as a polynomial in the generator.
    images: Vec<Poly>,
    /// For each output group, the inputs that reach it.
    sources: Vec<Vec<u16>>,
}

impl LinearMap {
    pub fn new(images: Vec<Poly>, outputs: usize) -> Result<Self> {
        let sources = try_collect((0..outputs).map(|output| {
            let mut inputs = Vec::new();
            for (input, image) in images.iter().enumerate() {
                if output < image.len() && !image.view().is_zero_at(output) {
                    inputs.try_push(input as u16)?;
                }
            }
            Ok(inputs)
        }))?;
        Ok(Self { images, sources })
    }

    /// The number of entries that are not zero.
    pub fn weight(&self) -> usize {
        self.sources.iter().map(Vec::len).sum()
    }

    /// Sets `out` to, or adds to it, the image of each column of `a`.
    pub fn apply(&self, sums: &Sums, mut out: ViewMut, a: View, accumulate: bool) -> Result<()> {
        for (output, inputs) in self.sources.iter().enumerate() {
            let entry = |input: usize| self.images[input].view().columns(output..output + 1);
            let terms = inputs.iter().map(|&input| (entry(input.into()), a.group(input.into(), sums.digits)));
            in_batches(terms, accumulate, |terms, add| {
                sums.convolve(out.group(output, sums.digits), 0, terms, add)
            })?;
            job::checkpoint(inputs.len() * a.len())?;
        }
        Ok(())
    }
}
