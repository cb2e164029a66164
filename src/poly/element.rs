//! Field elements, held as constant polynomials: inverses, powers, square roots, roots of unity.

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Poly, Ring};
use crate::kernel::{View, ViewMut};
use crate::number::word::prime_divisors;
use crate::runtime::{Buffer, Random, Result, try_box};

/// A subgroup of GF(p)* whose order has only small primes.
pub struct RootsOfUnity {
    pub order: usize,
    pub generator: Poly,
}

/// The subgroup's order stays below this.
const MAX_SUBGROUP: usize = 1 << 28;

impl Ring {
    #[inline]
    fn map_coefficients(&self, a: &Poly, map: impl Fn(ViewMut, View) -> Result<()>) -> Result<Poly> {
        let mut out = self.scratch(a.len())?;
        if !a.is_zero() {
            self.in_stretches(a.columns(), |range| {
                map(out.view_mut().columns(range.clone()), a.view().columns(range))
            })?;
        }
        Ok(out)
    }

    /// The inverse of a constant that is not zero.
    pub fn invert(&self, constant: &Poly) -> Result<Poly> {
        debug_assert_eq!(constant.len(), 1);
        self.map_coefficients(constant, |out, a| self.field.invert(out, a))
    }

    /// Raises each coefficient to the power p.
    pub fn conjugate(&self, a: &Poly) -> Result<Poly> {
        self.map_coefficients(a, |out, a| self.field.frobenius(out, a))
    }

    /// Takes the p-th root of each coefficient.
    pub fn unconjugate(&self, a: &Poly) -> Result<Poly> {
        (1..self.spec().degree)
            .try_fold(a.try_clone()?, |power, _| self.checkpoint(a).and(self.conjugate(&power)))
    }

    /// Raises each coefficient to a positive power.
    pub fn pow_each(&self, a: &Poly, exponent: &BigUint) -> Result<Poly> {
        self.map_coefficients(a, |out, a| self.field.pow(out, a, exponent))
    }

    /// Multiplies coefficient by coefficient.
    pub fn pointwise(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let mut out = self.scratch(a.len().min(b.len()))?;
        self.in_stretches(out.columns(), |range| {
            let (a, b) = (a.view().columns(range.clone()), b.view().columns(range.clone()));
            self.field.pointwise(out.view_mut().columns(range), a, b)
        })?;
        Ok(out.trimmed())
    }

    #[inline]
    pub fn is_monic(&self, a: &Poly) -> bool {
        !a.is_zero() && (self.layout.is_packed() || a.view().digits(a.degree()).eq(self.one.view().digits(0)))
    }

    /// Divides by the leading coefficient. Zero stays zero.
    #[inline]
    pub fn monic(&self, a: Poly) -> Result<Poly> {
        match a.len() {
            _ if a.is_zero() || self.is_monic(&a) => Ok(a),
            1 => self.one(),
            _ => self.mul(&a, &self.invert(&self.leading(&a)?)?),
        }
    }

    /// a^`power`, for a power below the field's degree.
    pub fn basis_element(&self, power: usize) -> Result<Poly> {
        let (spec, mut words) = (self.spec(), Buffer::zeroed(self.spec().element_words)?);
        let bit = if spec.is_binary() { power } else { 64 * power * spec.prime_words.len() };
        words[bit / 64] = 1 << (bit % 64);
        self.import(&words)
    }

    /// For odd p.
    pub fn one_half(&self) -> Result<&Poly> {
        self.one_half.get_or_try_init(|| try_box(self.invert(&self.integer(2)?)?))
    }

    /// A uniform constant in GF(p).
    pub fn random_in_prime_field(&self, random: &mut Random) -> Result<Poly> {
        let (p, mut words) = (&self.spec().prime_words, Buffer::zeroed(self.spec().element_words)?);
        random.below(&mut words[..p.len()], p);
        self.import(&words)
    }

    /// Whether a constant is a square.
    pub fn is_square(&self, constant: &Poly) -> Result<bool> {
        Ok(constant.is_zero() || self.field.is_square(constant.view())?)
    }

    /// The number of times that 2 divides q - 1.
    fn two_adicity(&self) -> u64 {
        (1..).find(|&bit| self.order().bit(bit)).filter(|_| !self.spec().is_binary()).unwrap_or(0)
    }

    /// Whether [`Ring::sqrt`] costs about one power. Otherwise splitting x^2 - a is cheaper.
    pub fn has_cheap_sqrt(&self) -> bool {
        !self.spec().is_binary()
            && self.two_adicity().pow(2) <= self.order().bits().max(16) * self.tuning().sqrt_steps
    }

    /// A square root of a constant that is a square, for odd q, by Tonelli and Shanks's method.
    pub fn sqrt(&self, square: &Poly) -> Result<Poly> {
        // With q - 1 = 2^e t: root^2 = square * error, and the error's order divides 2^(e - 1).
        let mut bound = self.two_adicity();
        let exponent = self.order() >> (bound + 1);
        let power = if exponent.is_zero() { self.one()? } else { self.pow_each(square, &exponent)? };
        let mut root = self.mul(&power, square)?;
        let mut error = self.mul(&power, &root)?;
        if square.is_zero() || self.is_one(&error) {
            return Ok(root);
        }
        let mut generator = self.root_of_two_power_order()?.try_clone()?;
        while !self.is_one(&error) {
            let (mut order, mut power) = (1, self.square(&error)?);
            while !self.is_one(&power) {
                (order, power) = (order + 1, self.square(&power)?);
            }
            assert!(order < bound, "only squares have square roots");
            let step = (order + 1..bound).try_fold(generator, |power, _| self.square(&power))?;
            (root, generator, bound) = (self.mul(&root, &step)?, self.square(&step)?, order);
            error = self.mul(&error, &generator)?;
        }
        Ok(root)
    }

    /// A generator of the elements whose order is a power of two.
    fn root_of_two_power_order(&self) -> Result<&Poly> {
        self.root_of_two_power_order.get_or_try_init(|| {
            let mut candidates = Random::new([0; 4], 0);
            loop {
                let candidate = self.random(&mut candidates, 1)?;
                if !self.is_square(&candidate)? {
                    return try_box(self.pow_each(&candidate, &(self.order() >> self.two_adicity()))?);
                }
            }
        })
    }

    /// Whether a constant whose order divides `order` has exactly that one.
    pub(super) fn has_order(&self, constant: &Poly, order: usize) -> Result<bool> {
        for prime in prime_divisors(order) {
            if self.is_one(&self.pow(constant, order / prime)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// For odd p. An r-way split takes r - 1 gcds, so only primes well below log p take part.
    pub fn roots_of_unity(&self) -> Result<&RootsOfUnity> {
        self.roots_of_unity.get_or_try_init(|| {
            let p = &self.spec().characteristic;
            let (mut cofactor, mut order) = (p - 1u32, 1);
            for divisor in 2..=(p.bits() as usize / 4).clamp(5, 100) {
                while order <= MAX_SUBGROUP / divisor && (&cofactor % divisor).is_zero() {
                    (cofactor, order) = (cofactor / divisor, order * divisor);
                }
            }
            for candidate in 2.. {
                let generator = self.pow_each(&self.integer(candidate)?, &cofactor)?;
                if self.has_order(&generator, order)? {
                    return try_box(RootsOfUnity { order, generator });
                }
            }
            unreachable!("GF(p) has a primitive root")
        })
    }
}
