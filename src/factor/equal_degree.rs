//! Equal-degree factorization: splitting a product of distinct irreducibles of one degree.
//!
//! A *label* is a residue that lies in GF(p) modulo each irreducible, so factors with different
//! values can be told apart: in characteristic 2 by a gcd, otherwise by finding the values or by a
//! power character. Labels are costly, so a piece hands them on to its parts.

mod by_value;
mod character;
mod graeffe;

pub use self::character::Character;
use super::trace::{trace_to_field, traces_to_prime_field};
use super::{quadratic, tiny};
use crate::poly::{Frobenius, Modulus, Poly, Ring};
use crate::runtime::{Random, Result, Stage, TryPush, job, parallel, try_collect};

/// Takes each factor as it is found.
pub type Keep<'a> = &'a mut dyn FnMut(Poly) -> Result<()>;

/// A product of factors, and what is known modulo it or a multiple of it.
pub struct Piece {
    pub product: Poly,
    pub labels: Vec<Poly>,
    pub character: Option<Character>,
}

impl Piece {
    pub fn new(product: Poly) -> Self {
        Self { product, labels: Vec::new(), character: None }
    }
}

/// Passes each irreducible factor of `product` to `keep`. All have this degree, and are distinct.
/// `image` is x^q modulo a multiple of the product, if that is at hand.
pub fn split(
    ring: &Ring,
    product: Poly,
    degree: usize,
    image: Option<&Poly>,
    random: &mut Random,
    keep: Keep,
) -> Result<()> {
    if product.degree() == degree {
        return keep(product);
    }
    Splitter { ring, degree, image, random, stage: Stage::EqualDegree }.run(Piece::new(product), keep)
}

/// As [`split`], for linear factors of which something is known.
pub fn split_linear(ring: &Ring, piece: Piece, random: &mut Random, keep: Keep) -> Result<()> {
    Splitter { ring, degree: 1, image: None, random, stage: Stage::Roots }.run(piece, keep)
}

/// Any one factor, by following the smallest part of each split.
pub fn one_factor(ring: &Ring, mut piece: Piece, degree: usize, random: &mut Random) -> Result<Poly> {
    let mut splitter = Splitter { ring, degree, image: None, random, stage: Stage::EqualDegree };
    while piece.product.degree() > degree {
        let mut parts = Vec::new();
        splitter.divide(piece, &mut parts)?;
        piece = parts.into_iter().min_by_key(|part| part.product.degree()).expect("a split has parts");
    }
    Ok(piece.product)
}

/// How many random labels will almost surely separate one of `count` factors from the others.
pub fn labels_needed(ring: &Ring, count: usize) -> usize {
    (count.max(2).ilog2() as usize + 5).div_ceil(ring.spec().characteristic.bits() as usize - 1)
}

struct Splitter<'a> {
    ring: &'a Ring,
    degree: usize,
    image: Option<&'a Poly>,
    random: &'a mut Random,
    stage: Stage,
}

impl Splitter<'_> {
    fn run(&mut self, mut piece: Piece, keep: Keep) -> Result<()> {
        if self.degree == 1 {
            piece.product = graeffe::take_roots(self.ring, piece.product, self.random, keep)?;
        }
        let (total, mut found, mut pieces) = (piece.product.degree() / self.degree, 0, Vec::new());
        let n = piece.product.degree();
        let is_shared = job::threads() > 1 && self.ring.is_worth_sharing(self.ring.product_cost(n, n));
        loop {
            job::report(self.stage, found, total)?;
            if piece.product.degree() == self.degree {
                found += 1;
                keep(piece.product)?;
            } else if self.degree == 1
                && (2..=3).contains(&piece.product.degree())
                && self.ring.word_prime().is_some()
            {
                found += piece.product.degree();
                let keep = &mut |words: &[u64], _| keep(self.ring.import(words)?);
                tiny::factor(self.ring, &self.ring.export(&piece.product)?, keep)
                    .expect("a cubic is tiny")?;
            } else if quadratic::applies(self.ring, &piece.product) {
                found += 2;
                quadratic::split(self.ring, &piece.product)?
                    .expect("both factors are linear")
                    .into_iter()
                    .try_for_each(&mut *keep)?;
            } else if !piece.product.is_constant() {
                self.divide(piece, &mut pieces)?;
            }
            if is_shared && is_balanced(&mut pieces) {
                return self.run_apart(pieces, keep);
            }
            let Some(next) = pieces.pop() else { return Ok(()) };
            piece = next;
        }
    }

    /// Finishes each piece on one of the call's threads, the last ones first.
    fn run_apart(&mut self, pieces: Vec<Piece>, keep: Keep) -> Result<()> {
        let Self { ring, degree, image, stage, .. } = *self;
        let key = [self.random.word(), 0, 0, 0];
        let mut tasks = try_collect(pieces.into_iter().rev().map(|piece| Ok((piece, Vec::new()))))?;
        parallel::for_each(&mut tasks, true, |index, (piece, factors)| {
            let (piece, random) =
                (std::mem::replace(piece, Piece::new(ring.zero())), &mut Random::new(key, index as u64));
            job::within_stage(|| {
                Splitter { ring, degree, image, random, stage }
                    .run(piece, &mut |factor| factors.try_push(factor))
            })
        })?;
        tasks.into_iter().flat_map(|(_, factors)| factors).try_for_each(keep)
    }

    /// Splits a piece into at least two, and adds them to `pieces`.
    fn divide(
        &mut self,
        Piece { product, mut labels, mut character }: Piece,
        pieces: &mut Vec<Piece>,
    ) -> Result<()> {
        let (ring, modulus) = (self.ring, Modulus::new(self.ring, &product)?);
        let (count, waiting) = (product.degree() / self.degree, pieces.len());
        labels.drain(..labels.len().saturating_sub(labels_needed(ring, count)));
        for label in &mut labels {
            *label = modulus.residue(label)?;
        }
        // Finding the values takes 2 count products, where one character takes log p.
        let is_in_prime_field = self.degree == 1 && ring.spec().degree == 1;
        let by_value = !is_in_prime_field
            && ring.prime_ring().is_some()
            && (2 * count).max(8) as u64 <= ring.spec().characteristic.bits() * 2;
        while pieces.len() == waiting {
            labels.retain(|label| !label.is_constant());
            let plain = |parts: Vec<Poly>| try_collect(parts.into_iter().map(|part| Ok((part, None))));
            let parts = match (character.take(), labels.last()) {
                (Some(known), _) => character::split(&modulus, known)?,
                (None, None) => {
                    labels = self.new_labels(&modulus)?;
                    continue;
                }
                (None, Some(label)) if ring.spec().is_binary() => {
                    let zeros = ring.gcd(&product, label)?;
                    labels.pop();
                    try_collect([ring.div(&product, &zeros), Ok(zeros)].map(|part| Ok((part?, None))))?
                }
                (None, Some(label)) if by_value => {
                    plain(by_value::split(&modulus, label, count, self.random)?)?
                }
                (None, Some(label)) => {
                    let shifted = ring.add(label, &ring.random_in_prime_field(self.random)?)?;
                    character::split(&modulus, Character::new(&modulus, &shifted, count)?)?
                }
            };
            for (part, known) in parts {
                if part.degree() == product.degree() {
                    character = known;
                } else if part.degree() == self.degree {
                    pieces.try_push(Piece::new(part))?;
                } else if !part.is_constant() {
                    let labels = try_collect(labels.iter().map(Poly::try_clone))?;
                    pieces.try_push(Piece { product: part, labels, character: known })?;
                }
            }
        }
        Ok(())
    }

    fn new_labels(&mut self, modulus: &Modulus) -> Result<Vec<Poly>> {
        let (ring, n) = (self.ring, modulus.degree());
        let in_field = if self.degree == 1 {
            ring.x()?
        } else {
            let image =
                self.image.map_or_else(|| Frobenius::image_of_x(modulus), |image| modulus.residue(image))?;
            trace_to_field(modulus, ring.random(self.random, n)?, self.degree, image)?
        };
        if ring.spec().degree > 1 {
            return Ok(traces_to_prime_field(
                modulus,
                &in_field,
                labels_needed(ring, n / self.degree),
                self.random,
            )?
            .0);
        }
        try_collect([Ok(in_field)])
    }
}

/// Puts the largest piece last, and returns whether it is little more than a thread's share of all.
fn is_balanced(pieces: &mut [Piece]) -> bool {
    pieces.sort_unstable_by_key(|piece| piece.product.degree());
    let total: usize = pieces.iter().map(|piece| piece.product.degree()).sum();
    pieces.last().is_some_and(|largest| 4 * largest.product.degree() * job::threads() <= 5 * total)
}
