//! Names of fields: an order, perhaps inside `GF(...)` or `Z/...Z`, and perhaps a modulus.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::evaluate::Evaluator;
use super::integers::{Integers, Power};
use super::lexer::{Token, Token::Symbol};
use super::mistake;
use super::parser::Parser;
use super::survey::Survey;
use crate::api::field::abbreviate;
use crate::number::prime::is_prime_word;
use crate::runtime::{Error, ErrorKind, Result};
use crate::{Context, Polynomial};

/// What may stand before an order, in any case. A prefix comes after those that extend it.
const FIELD_NAMES: [&str; 7] = ["FiniteField", "GaloisField", "GF", "\\mathbb{F}", "\\mathrm{GF}", "𝔽", "F"];
/// The same for the integers modulo n, which are a field only for a prime.
const INTEGER_NAMES: [&str; 4] = ["Zmod", "\\mathbb{Z}", "ℤ", "Z"];

impl Context {
    /// Reads a field, such as `7`, `GF(2^255 - 19)`, `GF(256)` or `GF(2^8, x^8 + x^4 + x^3 + x + 1)`.
    /// An extension with no modulus gets the [default one](Self::default_extension).
    ///
    /// Fails with [`ErrorKind::Parse`], [`ErrorKind::NotPrime`], [`ErrorKind::ReducibleModulus`] or
    /// [`ErrorKind::Limit`].
    pub fn parse(field: impl AsRef<[u8]>, seed: u64) -> Result<Self> {
        let (mut parser, is_residue_ring) = after_name(Parser::before(field.as_ref())?)?;
        // Parentheses may hold all the arguments, or only the start of an order such as (2^127 + 1)/3.
        let has_arguments = parser.rest().contains(',') && parser.accept(Symbol('('))?;
        let order = parser.sum(&mut Integers)?;
        if parser.token != Symbol(',') {
            parser.expect(Token::End)?;
        }
        let (base, degree) = prime_field(order, is_residue_ring, seed)?;
        parser.extension_degree = Some(degree);
        let modulus = match parser.accept(Symbol(','))? {
            true => base.run(|| base.read_modulus(&mut parser, degree))?,
            false => None,
        };
        if has_arguments {
            parser.expect(Symbol(')'))?;
        }
        parser.expect(Token::End)?;
        match modulus {
            Some(modulus) => base.extension(&modulus),
            None if degree == 1 => Ok(base),
            None => base.default_extension(degree),
        }
    }

    /// Reads what follows the order: Sage's name for the generator, a modulus, or both.
    fn read_modulus(&self, parser: &mut Parser, degree: usize) -> Result<Option<Polynomial>> {
        if parser.accept(Token::Word("name"))? {
            parser.expect(Symbol('='))?;
        }
        if parser.rest().starts_with(['\'', '"']) {
            if !parser.accept(Token::Word("a"))? {
                return Err(parser.error("the generator's name is always 'a'"));
            }
            if !parser.accept(Symbol(','))? {
                return Ok(None);
            }
        }
        if parser.accept(Token::Word("modulus"))? {
            parser.expect(Symbol('='))?;
        }
        let (start, mut ahead, mut survey) = (parser.position(), *parser, Survey::polynomial(self.field()));
        let bound = ahead.sum(&mut survey)?;
        if bound == 0 {
            return Err(parser.error(
                "expected a modulus, such as x^2 + x + 1, or 0b111 over GF(2); the order p^k is written GF(p^k)",
            ));
        }
        parser.at(start, survey.finish())?;
        let modulus = Evaluator::new(self.field())?.read(parser)?;
        if modulus.degree() != degree {
            let cause =
                format!("the modulus has degree {}, but this order needs degree {degree}", modulus.degree());
            return parser.at(start, Err(mistake(cause)));
        }
        self.field().export(&modulus).map(Some)
    }
}

/// At the first token after the name, and whether that name is one of the integers modulo n.
fn after_name(parser: Parser) -> Result<(Parser, bool)> {
    let text = parser.rest();
    let strip = |names: &[&str]| {
        let starts =
            |name: &&&str| text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        names.iter().find(starts).map(|name| text[name.len()..].trim_start())
    };
    let (mut end, residues) = (text.len(), strip(&INTEGER_NAMES));
    let mut rest =
        residues.or_else(|| strip(&FIELD_NAMES)).map_or(text, |rest| rest.strip_prefix('_').unwrap_or(rest));
    if let Some(modulus) = residues.and_then(|rest| rest.strip_prefix('/')) {
        let closing = ["\\mathbb{Z}", "ℤ", "Z", "z"].into_iter().find(|name| modulus.ends_with(name));
        (rest, end) = (modulus, end - closing.map_or(0, str::len));
    }
    let parser = parser.within(text.len() - rest.len()..end)?;
    if matches!(parser.token, Token::Letter(..) | Token::Word(_) | Token::End) {
        return Err(parser.error("expected a field, such as 7, GF(2^8) or GF(2^8, x^8 + x^4 + x^3 + x + 1)"));
    }
    Ok((parser, residues.is_some()))
}

/// GF(p) and k, for the order p^k.
fn prime_field(order: Power, must_be_prime: bool, seed: u64) -> Result<(Context, usize)> {
    let Power { base, exponent } = order;
    let not_a_field = |cause: &str| {
        let sign = if base.sign() == num_bigint::Sign::Minus { "-" } else { "" };
        let power = if exponent == 1 { String::new() } else { format!("^{exponent}") };
        Error::new(
            ErrorKind::NotPrime,
            format!("not a field: {sign}{}{power} {cause}", abbreviate(base.magnitude())),
        )
    };
    let cause = if must_be_prime { "is not prime" } else { "is not a prime or a power of one" };
    if base <= One::one() || exponent == 0 {
        return Err(not_a_field(cause));
    }
    let (p, power) = smallest_root(base.magnitude().clone());
    let degree = usize::try_from(exponent.saturating_mul(power)).unwrap_or(usize::MAX);
    if must_be_prime && degree > 1 {
        return Err(not_a_field("is not prime, and the integers modulo it are not GF of that order"));
    }
    let context = Context::new_big(&p.to_u64_digits(), seed)
        .map_err(|error| if error.kind() == ErrorKind::NotPrime { not_a_field(cause) } else { error })?;
    context.field().check_extension(degree).map(|()| (context, degree))
}

/// The least r, and k, with r^k = n > 1.
fn smallest_root(mut n: BigUint) -> (BigUint, u64) {
    let mut power = 1;
    for k in (2..n.bits()).filter(|&k| is_prime_word(k)) {
        while k < n.bits()
            && let Some(root) = exact_root(&n, k)
        {
            (n, power) = (root, power * k);
        }
    }
    (n, power)
}

fn exact_root(n: &BigUint, k: u64) -> Option<BigUint> {
    // Modulo a prime q = 1 (mod k), only one unit in k is a k-th power: most n fail at once.
    let is_power_modulo = |q: u64| (n % q).modpow(&((q - 1) / k).into(), &q.into()).to_u64() <= Some(1);
    if !(1..).map(|index| index * k + 1).filter(|&q| is_prime_word(q)).take(16).all(is_power_modulo) {
        return None;
    }
    let mut root = BigUint::ZERO;
    for bit in (0..n.bits().div_ceil(k)).rev() {
        root.set_bit(bit, true);
        root.set_bit(bit, root.pow(k as u32) <= *n);
    }
    (root.pow(k as u32) == *n).then_some(root)
}
