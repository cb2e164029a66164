//! The elements that other systems print: PARI's `Mod`, GAP's `Z`, Sage's `z8`, Magma's `F.1`, AES's `{03}`.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::evaluate::read_modulus;
use super::glyphs::split_outside_brackets;
use super::grammar::Algebra;
use super::lexer::{Name, Numeral, Token, Token::Symbol};
use super::parser::Parser;
use super::{excerpt, mistake};
use crate::Field;
use crate::api::field::abbreviate;
use crate::construct::conway;
use crate::number::big;
use crate::poly::Poly;
use crate::runtime::{Buffer, Result};

/// An element that is not spelled with `a`.
#[derive(Clone, PartialEq)]
pub enum Constant {
    /// A value and its modulus.
    Residue(BigInt, BigInt),
    /// The element whose coefficient of a^i is digit i of this number in base p.
    Value(BigUint),
    /// GAP's Z(q), for this q: the root of a Conway polynomial that generates the units of GF(q).
    ConwayRoot(BigUint),
}

impl Constant {
    /// Refuses one that is not in this field, or not known to be.
    pub fn check(&self, field: &Field) -> Result<()> {
        let (q, name) = (field.ring().order(), field.name());
        match self {
            Self::Residue(_, modulus) => field.check_residue_modulus(modulus),
            Self::Value(value) if value < q => Ok(()),
            Self::Value(value) => {
                Err(mistake(format!("{name} has no element of value {}", abbreviate(value))))
            }
            Self::ConwayRoot(order) => {
                let (p, root) = (&field.spec().characteristic, format!("GAP's Z({})", abbreviate(order)));
                let mut subfields =
                    (1..=field.degree()).filter(|&degree| field.degree().is_multiple_of(degree));
                if !subfields.any(|degree| p.pow(degree as u32) == *order) {
                    return Err(mistake(format!("{root} is not in {name}")));
                }
                if if order == p { p.bits() <= 32 } else { field.is_conway()? } {
                    return Ok(());
                }
                Err(mistake(format!(
                    "{root} is a root of the Conway polynomial, which is not known to define this {name}: give \
                     the field that modulus, and write `a` for its root"
                )))
            }
        }
    }

    /// Its value, once it has been checked.
    pub fn evaluate(&self, field: &Field) -> Result<Poly> {
        let (ring, spec) = (field.ring(), field.spec());
        let p = &spec.characteristic;
        match self {
            Self::Residue(value, modulus) => of_value(field, value.mod_floor(&modulus.abs()).magnitude()),
            Self::Value(value) => of_value(field, value),
            Self::ConwayRoot(order) if order == p => {
                let base = field.prime_subfield()?;
                let linear = conway::polynomial(base.ring(), 1)?.expect("p is small enough");
                let constant_term = base.export_element(&base.ring().coefficient(&linear, 0)?)?;
                of_value(field, &(p - big::from_words(&constant_term)))
            }
            Self::ConwayRoot(order) => {
                ring.pow_each(&ring.basis_element(1)?, &((ring.order() - 1u32) / (order - 1u32)))
            }
        }
    }
}

/// The element with a value below q.
pub fn of_value(field: &Field, value: &BigUint) -> Result<Poly> {
    let (spec, mut words) = (field.spec(), Buffer::zeroed(field.element_words())?);
    spec.write_value(&mut words, value);
    field.ring().import(&words)
}

/// The two hexadecimal digits of `{1b}` at the start of `text`.
pub fn braced_byte(text: &str) -> Option<Numeral<'_>> {
    let is_byte = matches!(text.as_bytes(), [b'{', high, low, b'}', ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit());
    is_byte.then(|| Numeral::new(&text[1..3], 16))
}

/// Whether Magma's `owner.1` is a field's generator, by the names that fields have in its manual.
fn is_magma_field(owner: &str) -> bool {
    owner.starts_with(['F', 'G', 'K', 'k', 'E', 'L'])
}

impl<'t> Parser<'t> {
    /// The name that the next token stands for, and the digits after it, which are an exponent.
    pub fn resolve(
        &self,
        name: Name<'t>,
        digits: Option<Numeral<'t>>,
    ) -> Result<(Name<'t>, Option<Numeral<'t>>)> {
        let check_convention = |system: &str| match self.dialect.field {
            Some(field) => field.check_conway_convention(format_args!("{system}'s `{}`", self.spelling())),
            None => Ok(()),
        };
        let sage_index = match (name, digits) {
            (Name::Letter('z'), Some(digits)) => Some(digits.word()),
            (Name::Indexed('z', index), _) => Some(Some(index)),
            _ => None,
        };
        match (name, sage_index, self.dialect.extension_degree) {
            (_, Some(index), Some(degree)) if index == Some(degree as u64) => {
                check_convention("Sage").map(|()| (Name::GENERATOR, None))
            }
            (_, Some(_), Some(degree)) => Err(mistake(format!(
                "this field's generator is `a` or `z{degree}`, not `{}`",
                excerpt(self.spelling())
            ))),
            (Name::Magma(owner), _, None) if is_magma_field(owner) => {
                Err(mistake(format!("`{name}` is a field's generator, and a prime field has none")))
            }
            (Name::Magma(owner), ..) if is_magma_field(owner) || self.dialect.alias == Some(name) => {
                check_convention("Magma").map(|()| (Name::GENERATOR, None))
            }
            _ => {
                let in_tower = self.dialect.field.and_then(|field| field.tower_alias(name));
                Ok((
                    in_tower
                        .or((self.dialect.alias == Some(name)).then_some(Name::GENERATOR))
                        .unwrap_or(name),
                    digits,
                ))
            }
        }
    }

    /// Reads an operand in another system's notation, if one is next.
    pub fn foreign_operand<A: Algebra<'t>>(&mut self, algebra: &mut A) -> Result<Option<A::Value>> {
        let (start, is_binary_extension) =
            (self.position(), self.dialect.is_binary() && self.dialect.extension_degree.is_some());
        let constant = match self.token {
            Token::Word("Mod" | "ZmodpZObj" | "ZmodnZObj") => {
                return self.nested(|parser| parser.residue(algebra)).map(Some);
            }
            Token::Name(Name::Letter('Z'), None) => self.conway_root()?,
            Token::Number(numeral) if self.dialect.integers_are_values && A::HAS_ELEMENTS => {
                let value = self.at(start, super::integers::integer(numeral))?;
                self.advance().map(|()| Some(Constant::Value(value.into_parts().1)))?
            }
            Symbol('{') if is_binary_extension && A::HAS_ELEMENTS => match braced_byte(self.rest()) {
                Some(byte) => self
                    .pass(&self.rest()[..4])
                    .map(|()| byte.word().map(|value| Constant::Value(value.into())))?,
                None => None,
            },
            _ => None,
        };
        constant.map(|constant| self.at(start, algebra.constant(constant))).transpose()
    }

    /// Passes `Z(q)` or `Z(p, k)`. Anything else after `Z(` makes Z a variable.
    fn conway_root(&mut self) -> Result<Option<Constant>> {
        let Some(arguments) = self.after().strip_prefix('(') else { return Ok(None) };
        let arguments =
            super::glyphs::prefix(arguments, |glyph| glyph.is_ascii_digit() || "^, ".contains(glyph));
        if arguments.is_empty() || !self.after()[1 + arguments.len()..].starts_with(')') {
            return Ok(None);
        }
        let mut inner = self.within(arguments)?;
        let (base, mut exponent) = (inner.integer()?, 1);
        if inner.accept(Symbol(','))? {
            exponent = inner.integer()?.to_u64().unwrap_or(u64::MAX);
        }
        inner.expect(Token::End)?;
        let order = self.at(self.position(), super::integers::Power { base, exponent }.value())?;
        self.pass(&self.after()[..arguments.len() + 2])?;
        Ok(Some(Constant::ConwayRoot(order.into_parts().1)))
    }

    /// `Mod(value, modulus)`: an integer or a polynomial modulo p, or a polynomial modulo the field's modulus.
    fn residue<A: Algebra<'t>>(&mut self, algebra: &mut A) -> Result<A::Value> {
        let start = self.position();
        self.advance()?;
        self.expect(Symbol('('))?;
        let mut arguments = split_outside_brackets(self.rest(), |glyph| glyph == ',');
        if let (Some(value), Some(modulus), true) = (arguments.next(), arguments.next(), A::HAS_ELEMENTS) {
            let alias = match self.first_name(modulus)? {
                Some(variable) => self.verify_modulus(modulus).map(|()| Some(Some(variable)))?,
                None if self.first_name(value)?.is_some() => {
                    let mut inner = self.within(modulus)?;
                    let prime = inner.integer()?;
                    inner.expect(Token::End)?;
                    self.at(start, algebra.constant(Constant::Residue(BigInt::zero(), prime)))?;
                    Some(self.dialect.alias)
                }
                None => None,
            };
            if let Some(alias) = alias {
                let outer = std::mem::replace(&mut self.dialect.alias, alias);
                let value = self.sum(algebra)?;
                self.dialect.alias = outer;
                self.expect(Symbol(','))?;
                self.pass(modulus)?;
                return self.expect(Symbol(')')).map(|()| value);
            }
        }
        let value = self.integer()?;
        self.expect(Symbol(','))?;
        let modulus = self.integer()?;
        self.expect(Symbol(')'))?;
        self.at(start, algebra.constant(Constant::Residue(value, modulus)))
    }

    fn first_name(&self, part: &'t str) -> Result<Option<Name<'t>>> {
        let mut parser = self.within(part)?;
        loop {
            match parser.token {
                Token::Name(name, _) => return Ok(Some(name)),
                Token::End => return Ok(None),
                _ => parser.advance()?,
            }
        }
    }

    /// Refuses a polynomial that does not define the field.
    fn verify_modulus(&mut self, text: &'t str) -> Result<()> {
        if text == self.dialect.verified_modulus {
            return Ok(());
        }
        let Some(field) = self.dialect.field.filter(|field| field.has_generator()) else {
            return Err(self.error_in(text, "this is modulo a polynomial, but the field is a prime field"));
        };
        let base = field.prime_subfield()?;
        let mut parser = self.over(&base).within(text)?;
        let (modulus, _) = read_modulus(&mut parser, &base)?;
        parser.expect(Token::End)?;
        if modulus.is_zero()
            || field.spec().base.is_some()
            || *base.ring().export(&base.ring().monic(modulus)?)? != *field.spec().modulus
        {
            let cause = format!("this modulus is not that of the field, {}", excerpt_field(field));
            return Err(self.error_in(text.trim_start(), cause));
        }
        self.dialect.verified_modulus = text;
        Ok(())
    }
}

/// A field with its modulus, unless that is long.
fn excerpt_field(field: &Field) -> String {
    Some(field.to_string()).filter(|text| text.len() <= 120).unwrap_or_else(|| field.name())
}
