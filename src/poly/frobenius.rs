//! Powers of the Frobenius map modulo f, by repeated powering or by composition (von zur Gathen and Shoup,
//! "Computing Frobenius maps and factoring polynomials", 1992).

use super::{Composer, Modulus, Poly};
use crate::field::Cycles;
use crate::runtime::Result;

/// The map g -> g^(p^e) modulo one modulus.
pub enum Frobenius<'r> {
    /// Takes this many p-th powers.
    Powering(usize),
    /// Since g^(p^e) = g'(x^(p^e)), where g' has its coefficients raised to p^e.
    Composing { composer: Composer<'r>, conjugates: bool },
}

impl<'r> Frobenius<'r> {
    fn powering_cost(modulus: &Modulus, exponent: usize) -> Cycles {
        let ((squares, products), costs) = (modulus.ring().power_steps, modulus.costs());
        (squares * costs.square + products * costs.mul).saturating_mul(exponent as u64)
    }

    /// The cost of setting up g -> g^(q^`steps`) and applying it `uses` times.
    pub fn cost(modulus: &Modulus, steps: usize, uses: usize) -> Cycles {
        let powering = Self::powering_cost(modulus, steps * modulus.ring().spec().degree);
        if powering <= modulus.costs().mul {
            powering * uses as u64
        } else {
            powering.saturating_mul(uses as u64).min(Composer::cost(modulus, uses))
        }
    }

    /// Whether g -> g^(q^`steps`) is best done without tables.
    pub fn prefers_powering(modulus: &Modulus, steps: usize, uses: usize) -> bool {
        let powering = Self::powering_cost(modulus, steps * modulus.ring().spec().degree);
        powering.saturating_mul(uses as u64) <= Self::cost(modulus, steps, uses)
    }

    /// g -> g^(q^`steps`), for about `uses` uses. `image` is that power of x, modulo a multiple of f.
    pub fn new(modulus: &Modulus<'r>, image: &Poly, steps: usize, uses: usize) -> Result<Self> {
        if Self::prefers_powering(modulus, steps, uses) {
            return Ok(Self::Powering(steps * modulus.ring().spec().degree));
        }
        Ok(Self::Composing {
            composer: Composer::new(modulus, &modulus.residue(image)?, uses)?,
            conjugates: false,
        })
    }

    /// g -> g^p for about `uses` uses, and x^p if that was needed to set it up.
    pub fn absolute(modulus: &Modulus<'r>, uses: usize) -> Result<(Self, Option<Poly>)> {
        let (ring, powering) = (modulus.ring(), Self::powering_cost(modulus, 1));
        if uses <= 1
            || powering <= modulus.costs().mul
            || powering * (uses as u64 - 1) <= Composer::cost(modulus, uses)
        {
            return Ok((Self::Powering(1), None));
        }
        let image = modulus.pow(&modulus.x()?, &ring.spec().characteristic)?;
        Ok((
            Self::Composing { composer: Composer::new(modulus, &image, uses)?, conjugates: true },
            Some(image),
        ))
    }

    /// x^q modulo f.
    pub fn image_of_x(modulus: &Modulus) -> Result<Poly> {
        let (ring, degree) = (modulus.ring(), modulus.ring().spec().degree);
        match Frobenius::absolute(modulus, degree)? {
            (map, Some(image)) => (1..degree).try_fold(image, |power, _| map.apply(modulus, &power)),
            _ => modulus.pow(&modulus.x()?, ring.order()),
        }
    }

    /// The image of a residue.
    pub fn apply(&self, modulus: &Modulus, g: &Poly) -> Result<Poly> {
        assert!(g.len() <= modulus.degree());
        let ring = modulus.ring();
        match self {
            Self::Powering(count) => {
                let power = |g: &Poly| {
                    if ring.spec().is_binary() {
                        modulus.square(g)
                    } else {
                        modulus.pow(g, &ring.spec().characteristic)
                    }
                };
                (1..*count).try_fold(power(g)?, |g, _| power(&g))
            }
            Self::Composing { composer, conjugates: true } => composer.apply(modulus, &ring.conjugate(g)?),
            Self::Composing { composer, conjugates: false } => composer.apply(modulus, g),
        }
    }

    /// Applies g -> g^(q^`steps`) to the residue `g` `count` times, doubling the map while that pays.
    /// `image` is x^(q^`steps`).
    pub fn iterate(
        modulus: &Modulus<'r>,
        image: &Poly,
        mut steps: usize,
        mut count: usize,
        mut g: Poly,
    ) -> Result<Poly> {
        let mut image = modulus.residue(image)?;
        while count > 0 {
            let by_doubling = Self::cost(modulus, steps, 1 + count % 2)
                + u64::from(count.ilog2()) * Composer::cost(modulus, 2);
            if count < 4 || Self::cost(modulus, steps, count) <= by_doubling {
                let map = Self::new(modulus, &image, steps, count)?;
                return (0..count).try_fold(g, |g, _| map.apply(modulus, &g));
            }
            let map = Self::new(modulus, &image, steps, 1 + count % 2)?;
            if count % 2 == 1 {
                g = map.apply(modulus, &g)?;
            }
            (image, steps, count) = (map.apply(modulus, &image)?, 2 * steps, count / 2);
        }
        Ok(g)
    }
}
