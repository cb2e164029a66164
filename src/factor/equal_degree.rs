//! Equal-degree factorization: splitting a product of distinct irreducibles of one degree.
//!
//! A *label* is a residue that lies in GF(p) modulo each irreducible, so factors with different
//! values can be told apart: in characteristic 2 by a gcd, otherwise by the power character of a
//! shifted label (Cantor and Zassenhaus). Labels are costly, so a piece hands them on to its parts.

use super::trace::{trace_to_field, traces_to_prime_field};
use crate::number::word::prime_divisors;
use crate::poly::{Frobenius, Modulus, Poly, Ring};
use crate::runtime::{Random, Result, Stage, TryPush, job, try_collect};

/// A product of factors, and what is known modulo it or a multiple of it.
pub struct Piece {
    pub product: Poly,
    pub labels: Vec<Poly>,
    pub character: Option<Character>,
}

/// A residue whose value modulo each factor is zero or a power of `generator`, which has this order.
pub struct Character {
    pub values: Poly,
    pub order: usize,
    generator: Poly,
}

impl Character {
    /// base^((p - 1) / r), for the r that best separates `count` factors. One power then splits
    /// about r ways, for the price of a few gcds.
    pub fn new(modulus: &Modulus, base: &Poly, count: usize) -> Result<Self> {
        let (ring, mut order) = (modulus.ring(), 1);
        let roots = ring.roots_of_unity()?;
        for prime in prime_divisors(roots.order).filter(|&prime| prime <= 3 || prime <= count) {
            while order < 4 * count && (roots.order / order).is_multiple_of(prime) {
                order *= prime;
            }
        }
        let values = modulus.pow(base, &((&ring.spec().characteristic - 1u32) / order))?;
        let generator = if order == 2 {
            ring.neg(&ring.one()?)?
        } else {
            ring.pow_each(&roots.generator, &(roots.order / order).into())?
        };
        Ok(Self { values, order, generator })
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
    keep: &mut dyn FnMut(Poly) -> Result<()>,
) -> Result<()> {
    if product.degree() == degree {
        return keep(product);
    }
    let image = match image {
        _ if degree == 1 => ring.zero(),
        Some(image) => ring.rem(image, &product)?,
        None => Frobenius::image_of_x(&Modulus::new(ring, &product)?)?,
    };
    Splitter { ring, degree, image, random, stage: Stage::EqualDegree }
        .run(Piece { product, labels: Vec::new(), character: None }, keep)
}

/// As [`split`], for linear factors of which something is known.
pub fn split_linear(
    ring: &Ring,
    piece: Piece,
    random: &mut Random,
    keep: &mut dyn FnMut(Poly) -> Result<()>,
) -> Result<()> {
    Splitter { ring, degree: 1, image: ring.zero(), random, stage: Stage::Roots }.run(piece, keep)
}

/// How many labels over an extension field will almost surely separate `count` factors.
pub fn labels_needed(ring: &Ring, count: usize) -> usize {
    let bits = (count.max(2).ilog2() as usize + 5).div_ceil(ring.spec().characteristic.bits() as usize - 1);
    bits.min(ring.spec().degree + 1)
}

struct Splitter<'a> {
    ring: &'a Ring,
    degree: usize,
    /// x^q, if the degree is over 1.
    image: Poly,
    random: &'a mut Random,
    stage: Stage,
}

impl Splitter<'_> {
    fn run(&mut self, mut piece: Piece, keep: &mut dyn FnMut(Poly) -> Result<()>) -> Result<()> {
        let (total, mut found, mut pieces) = (piece.product.degree() / self.degree, 0, Vec::new());
        loop {
            job::report(self.stage, found, total)?;
            if piece.product.degree() == self.degree {
                found += 1;
                keep(piece.product)?;
            } else if piece.product.degree() == 2 && self.ring.has_cheap_sqrt() {
                found += 2;
                split_quadratic(self.ring, &piece.product)?.into_iter().try_for_each(&mut *keep)?;
            } else if !piece.product.is_constant() {
                self.divide(piece, &mut pieces)?;
            }
            let Some(next) = pieces.pop() else { return Ok(()) };
            piece = next;
        }
    }

    /// Splits a piece into at least two.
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
        loop {
            labels.retain(|label| !label.is_constant());
            let parts = if let Some(known) = character.take() {
                split_by_character(&modulus, known)?
            } else if labels.is_empty() {
                labels = self.new_labels(&modulus)?;
                continue;
            } else if ring.spec().is_binary() {
                let zeros = ring.gcd(&product, &labels.pop().expect("there is a label"))?;
                try_collect([ring.div(&product, &zeros), Ok(zeros)].map(|part| Ok((part?, None))))?
            } else {
                let shift = ring.random_in_prime_field(self.random)?;
                character =
                    Some(Character::new(&modulus, &ring.add(&labels[labels.len() - 1], &shift)?, count)?);
                continue;
            };
            for (part, known) in parts {
                if part.degree() == product.degree() {
                    character = known;
                } else if part.degree() == self.degree {
                    pieces.try_push(Piece { product: part, labels: Vec::new(), character: None })?;
                } else if !part.is_constant() {
                    let labels = try_collect(labels.iter().map(Poly::try_clone))?;
                    pieces.try_push(Piece { product: part, labels, character: known })?;
                }
            }
            if pieces.len() > waiting {
                return Ok(());
            }
        }
    }

    fn new_labels(&mut self, modulus: &Modulus) -> Result<Vec<Poly>> {
        let (ring, count) = (self.ring, modulus.degree() / self.degree);
        let in_field = match self.degree {
            1 => ring.x()?,
            degree => {
                trace_to_field(modulus, ring.random(self.random, modulus.degree())?, degree, &self.image)?
            }
        };
        if ring.spec().degree > 1 {
            return Ok(traces_to_prime_field(modulus, &in_field, labels_needed(ring, count), self.random)?.0);
        }
        try_collect([Ok(in_field)])
    }
}

/// Sorts the factors by one digit of the character's discrete logarithm, and returns each part
/// with the character that the other digits make. Factors where it is zero stay in the last part.
fn split_by_character(
    modulus: &Modulus,
    Character { values, order, generator }: Character,
) -> Result<Vec<(Poly, Option<Character>)>> {
    let (ring, mut parts) = (modulus.ring(), Vec::new());
    let prime = prime_divisors(order).next().expect("a character's order is over 1");
    let (order, mut values, mut rest) =
        (order / prime, modulus.reduce(values)?, modulus.polynomial().try_clone()?);
    let mut digits = modulus.pow(&values, &order.into())?;
    let digit_step = if prime == 2 { ring.neg(&ring.one()?)? } else { ring.pow(&generator, order)? };
    for digit in 0..prime {
        let part = if digit + 1 < prime {
            ring.gcd(&rest, &ring.sub(&digits, &ring.one()?)?)?
        } else {
            rest.try_clone()?
        };
        let is_last = part.degree() == rest.degree();
        if !part.is_constant() {
            if !is_last {
                rest = ring.div(&rest, &part)?;
            }
            let goes_on = order > 1 && part.degree() > 1;
            let character = || {
                Ok(Character { values: values.try_clone()?, order, generator: ring.pow(&generator, prime)? })
            };
            parts.try_push((part, goes_on.then(character).transpose()?))?;
        }
        if is_last {
            break;
        }
        (digits, values) =
            (ring.mul(&ring.rem(&digits, &rest)?, &digit_step)?, ring.mul(&values, &generator)?);
    }
    Ok(parts)
}

/// x^2 + b x + c = (x + b/2 + s) (x + b/2 - s), for s^2 = b^2/4 - c, which is a square; q is odd.
pub fn split_quadratic(ring: &Ring, f: &Poly) -> Result<[Poly; 2]> {
    let half = ring.mul(&ring.coefficient(f, 1)?, ring.one_half()?)?;
    let root = ring.sqrt(&ring.sub(&ring.square(&half)?, &ring.coefficient(f, 0)?)?)?;
    let centre = ring.add(&ring.x()?, &half)?;
    Ok([ring.add(&centre, &root)?, ring.sub(&centre, &root)?])
}
