//! Products through transforms, over GF(p) and its extensions.

use super::extension::ExtensionField;
use super::{Arithmetic, Cycles};
use crate::kernel::rns::Plan;
use crate::kernel::{Term, View, ViewMut};
use crate::runtime::{Buffer, Result, try_collect};

/// Cyclic convolutions of one length, and of half of it. An extension field transforms each of its
/// k groups of planes alone, and multiplies them as polynomials in its generator.
pub struct Transform<'a> {
    plan: Plan<'a>,
    extension: Option<&'a ExtensionField>,
}

impl<'a> Transform<'a> {
    pub(super) fn new(plan: Plan<'a>, extension: Option<&'a ExtensionField>) -> Self {
        Self { plan, extension }
    }

    fn groups(&self) -> usize {
        self.extension.map_or(1, ExtensionField::degree)
    }

    pub fn len(&self) -> usize {
        self.plan.len
    }

    /// How many products of coefficients one result may sum: at least twice the length.
    pub fn capacity(&self) -> usize {
        self.plan.capacity() / self.groups()
    }

    pub fn spectrum_words(&self, len: usize) -> usize {
        self.groups() * self.plan.words(len)
    }

    /// The spectrum of `a` at the full length or half of it, which `a` must not exceed.
    pub fn forward(&self, len: usize, a: View) -> Result<Buffer> {
        let mut spectrum = Buffer::scratch(self.spectrum_words(len))?;
        for (group, words) in spectrum.chunks_exact_mut(self.plan.words(len)).enumerate() {
            self.plan.forward(words, len, a.group(group, a.planes() / self.groups()))?;
        }
        Ok(spectrum)
    }

    /// Sets `out` to the coefficients from `start` on of a sum of products, modulo x^`len` - 1.
    /// A full-length spectrum also serves at half length.
    pub fn inverse(&self, out: ViewMut, start: usize, len: usize, terms: &[(&[u64], &[u64])]) -> Result<()> {
        let Some(field) = self.extension else { return self.plan.inverse(out, start, len, terms) };
        let group = |spectrum: &[u64], index: usize| {
            let words = spectrum.len() / field.degree();
            index * words..(index + 1) * words
        };
        field.reduce_product(out, false, |power, part| {
            let pairs = terms.iter().flat_map(|&(a, b)| field.pairs(power).map(move |(i, j)| (a, i, b, j)));
            let terms = try_collect(pairs.map(|(a, i, b, j)| Ok((&a[group(a, i)], &b[group(b, j)]))))?;
            self.plan.inverse(part, start, len, &terms)
        })
    }
}

/// The cyclic length that leaves columns `start..start + len` of the products intact.
fn length_needed(start: usize, len: usize, terms: &[Term]) -> usize {
    let end = start + len;
    let total =
        terms.iter().map(|(a, b)| (a.len().min(end) + b.len().min(end)).saturating_sub(1)).max().unwrap_or(0);
    end.max(total.saturating_sub(start))
}

/// The cost of [`convolve`].
pub(super) fn cost(field: &dyn Arithmetic, start: usize, len: usize, terms: &[Term]) -> Cycles {
    let transforms = 1 + terms.iter().map(|&(a, b)| if a.is(b) { 1 } else { 2 }).sum::<u64>();
    field.transform_cost(length_needed(start, len, terms)).map_or(Cycles::MAX, |cost| transforms * cost)
}

/// [`Arithmetic::convolve`] through transforms.
pub(super) fn convolve(
    field: &dyn Arithmetic,
    mut out: ViewMut,
    start: usize,
    terms: &[Term],
    add: bool,
) -> Result<()> {
    let end = start + out.len();
    let (terms, more) = terms.split_at(terms.len().min(2));
    if let Some(transform) = field.transform(length_needed(start, out.len(), terms))? {
        let forward = |a: View| transform.forward(transform.len(), a.columns(0..end));
        let spectra = try_collect(
            terms.iter().map(|&(a, b)| Ok((forward(a)?, (!a.is(b)).then(|| forward(b)).transpose()?))),
        )?;
        let products = try_collect(spectra.iter().map(|(a, b)| Ok((&**a, &**b.as_ref().unwrap_or(a)))))?;
        if add {
            let mut words = Buffer::scratch(out.planes() * out.len())?;
            let mut sum = ViewMut::new(&mut words, out.planes(), out.len(), out.len());
            transform.inverse(sum.reborrow(), start, transform.len(), &products)?;
            field.add(out.reborrow(), sum.view(), false);
        } else {
            transform.inverse(out.reborrow(), start, transform.len(), &products)?;
        }
    } else {
        if !add {
            out.clear();
        }
        for &(a, b) in terms {
            convolve_in_halves(field, out.reborrow(), start, a, b)?;
        }
    }
    if more.is_empty() { Ok(()) } else { field.convolve(out, start, more, true) }
}

/// Adds a window of a product that is longer than any transform, by halving the longer operand.
fn convolve_in_halves(
    field: &dyn Arithmetic,
    mut out: ViewMut,
    start: usize,
    a: View,
    b: View,
) -> Result<()> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let half = a.len().div_ceil(2);
    for (shift, part) in [(0, a.columns(0..half)), (half, a.skip(half))] {
        let (first, start) = (shift.saturating_sub(start), start.saturating_sub(shift));
        let part_of_out = out.columns(first..first + (part.len() + b.len()).saturating_sub(start));
        if part_of_out.len() > 0 {
            field.convolve(part_of_out, start, &[(part, b)], true)?;
        }
    }
    Ok(())
}
