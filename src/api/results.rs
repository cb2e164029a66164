//! Factorizations and lists of roots, in canonical order.

use super::{Field, Polynomial};
use crate::factor::{Factors, tiny};
use crate::field::FieldSpec;
use crate::poly::{Poly, Ring};
use crate::runtime::{Buffer, Result, TryPush, try_collect};

/// One factor and the power to which it occurs.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(C)]
pub struct Factor {
    /// Lets C borrow a factor in place, as a handle to its polynomial.
    tag: u64,
    /// A monic polynomial.
    pub polynomial: Polynomial,
    /// At least 1.
    pub multiplicity: usize,
}

impl Factor {
    pub(crate) const TAG: u64 = u64::from_le_bytes(*b"ff:borrw");

    #[inline]
    pub(crate) fn new(polynomial: Polynomial, multiplicity: usize) -> Self {
        Self { tag: Self::TAG, polynomial, multiplicity }
    }
}

impl std::fmt::Debug for Factor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "({:?})^{}", self.polynomial, self.multiplicity)
    }
}

/// A unit times powers of distinct monic polynomials, which are in canonical order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factorization {
    unit: Polynomial,
    factors: Vec<Factor>,
}

impl Factorization {
    /// Sorts the factors. The unit is the leading coefficient of `f`, which is not zero.
    pub(crate) fn new(field: &Field, f: &Polynomial, factors: &Factors) -> Result<Self> {
        Self::from_ring(field.ring(), field, f, factors)
    }

    /// As `new`, for factors in any ring over the field.
    pub(crate) fn from_ring(ring: &Ring, field: &Field, f: &Polynomial, factors: &Factors) -> Result<Self> {
        let export = |(factor, multiplicity): &(Poly, usize)| {
            Ok(Factor::new(Polynomial::from_canonical(field, ring.export(factor)?), *multiplicity))
        };
        let mut factors = try_collect(factors.iter().map(export))?;
        factors
            .sort_unstable_by(|a, b| FieldSpec::compare(a.polynomial.canonical(), b.polynomial.canonical()));
        Self::in_order(field, f, factors)
    }

    /// The factorization of an `f` that is not zero, if it is small enough for [`tiny::factor`].
    #[inline]
    pub(crate) fn of_tiny(field: &Field, f: &Polynomial) -> Option<Result<Self>> {
        let mut factors = Vec::new();
        let outcome = tiny::factor(field.ring(), f.canonical(), &mut |words, multiplicity| {
            factors.try_push(Factor::new(Polynomial::copy_of(field, words)?, multiplicity))
        })?;
        Some(outcome.and_then(|()| Self::in_order(field, f, factors)))
    }

    /// As `new`, with the factors in the order given.
    #[inline(always)]
    pub(crate) fn in_order(field: &Field, f: &Polynomial, factors: Vec<Factor>) -> Result<Self> {
        let leading = f.coefficients().next_back().expect("zero has no factorization");
        Ok(Self { unit: Polynomial::copy_of(field, leading)?, factors })
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        self.unit.field()
    }

    /// The leading coefficient of the polynomial that was factored.
    pub fn unit(&self) -> &[u64] {
        self.unit.canonical()
    }

    /// The factors, by degree and then by their coefficients' values from the leading one down.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// The factors, without the unit.
    pub fn into_factors(self) -> Vec<Factor> {
        self.factors
    }

    pub(crate) fn unit_polynomial(&self) -> &Polynomial {
        &self.unit
    }
}

/// The distinct roots of a polynomial with their multiplicities, by ascending value.
pub struct Roots {
    field: Field,
    /// For each root, its multiplicity and then its words.
    records: Buffer,
}

impl Roots {
    /// The roots of an `f` that is not zero, if it is at most a cubic over an odd prime of one word.
    #[inline]
    pub(crate) fn of_tiny(field: &Field, f: &Polynomial) -> Option<Result<Self>> {
        let p = field.ring().word_prime().filter(|_| f.degree() <= Some(3))?.p;
        let (mut records, mut count) = ([[0; 2]; 3], 0);
        let outcome = tiny::factor(field.ring(), f.canonical(), &mut |words, multiplicity| {
            if let &[constant, _] = words {
                (records[count], count) = ([multiplicity as u64, p.sub(0, constant)], count + 1);
            }
            Ok(())
        })?;
        records[..count].sort_unstable_by_key(|record| record[1]);
        let records = outcome.and_then(|()| Buffer::copy_of(records[..count].as_flattened()));
        Some(records.map(|records| Self { field: field.clone(), records }))
    }

    /// From monic linear factors, in any ring over the field.
    pub(crate) fn new(ring: &Ring, field: &Field, factors: &Factors) -> Result<Self> {
        let size = field.element_words();
        let mut constants = ring.zeroed(factors.len())?;
        for (index, (factor, _)) in factors.iter().enumerate() {
            ring.scatter(&mut constants, factor, 1, |_| (index, 0));
        }
        let values = Polynomial::from_canonical(field, ring.export(&ring.neg(&constants.trimmed())?)?);
        let zero = Buffer::zeroed(size)?;
        let value = |index: usize| values.coefficient(index).unwrap_or(&zero);
        let mut order = Buffer::scratch(factors.len())?;
        order.iter_mut().zip(0..).for_each(|(place, index)| *place = index);
        order.sort_unstable_by(|&a, &b| FieldSpec::compare(value(a as usize), value(b as usize)));
        let mut records = Buffer::scratch(factors.len() * (size + 1))?;
        for (record, &index) in records.chunks_exact_mut(size + 1).zip(order.iter()) {
            record[0] = factors[index as usize].1 as u64;
            record[1..].copy_from_slice(value(index as usize));
        }
        Ok(Self { field: field.clone(), records })
    }

    /// The field of the roots.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The number of distinct roots.
    pub fn len(&self) -> usize {
        self.iter().len()
    }

    /// Whether there is no root.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// A root and its multiplicity.
    pub fn get(&self, index: usize) -> Option<(&[u64], usize)> {
        self.records.chunks_exact(self.field.element_words() + 1).nth(index).map(split_record)
    }

    /// Each root and its multiplicity.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&[u64], usize)> + ExactSizeIterator {
        self.records.chunks_exact(self.field.element_words() + 1).map(split_record)
    }
}

fn split_record(record: &[u64]) -> (&[u64], usize) {
    (&record[1..], record[0] as usize)
}

impl PartialEq for Roots {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field && *self.records == *other.records
    }
}

impl Eq for Roots {}

impl std::fmt::Debug for Roots {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}
