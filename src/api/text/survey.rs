//! The first pass over a polynomial: checks names and numbers, and bounds every degree on the way.

use num_bigint::BigInt;

use super::grammar::Algebra;
use super::integers::{Exponent, read_digits};
use super::lexer::{Numeral, Token};
use super::{excerpt, mistake};
use crate::Field;
use crate::api::field::abbreviate;
use crate::limits::MAX_TEXT_RESULT_WORDS;
use crate::runtime::{Error, ErrorKind, Result};

/// An algebra whose values are upper bounds on degrees.
pub struct Survey<'f> {
    field: &'f Field,
    wants_element: bool,
    variable: Option<char>,
    /// The `f` of `f = ...`.
    label: Option<char>,
    /// Over GF(2): whether there is a decimal number other than 0 and 1, and whether the variable occurs.
    has_large_decimal: bool,
    has_variable: bool,
}

impl<'f> Survey<'f> {
    pub fn polynomial(field: &'f Field) -> Self {
        Self {
            field,
            wants_element: false,
            variable: None,
            label: None,
            has_large_decimal: false,
            has_variable: false,
        }
    }

    pub fn element(field: &'f Field) -> Self {
        Self { wants_element: true, ..Self::polynomial(field) }
    }

    pub fn note_label(&mut self, label: (Token, Option<char>)) -> Result<()> {
        match label {
            (_, Some(variable)) if self.is_generator(variable) => {
                return Err(mistake("`a` is the field's generator, so it cannot be the variable"));
            }
            (_, Some(variable)) => self.variable = Some(variable),
            (Token::Letter('x' | 'X', _), None) => return Err(equation()),
            (Token::Letter(name, _), None) => self.label = Some(name),
            _ => {}
        }
        Ok(())
    }

    /// Refuses what only the whole text shows to be ambiguous.
    pub fn finish(&self) -> Result<()> {
        if self.has_large_decimal && !self.has_variable {
            return Err(mistake(
                "over GF(2), a decimal number alone is ambiguous: bits need `0b`, as in 0b1011, and hexadecimal `0x`",
            ));
        }
        Ok(())
    }

    fn is_generator(&self, letter: char) -> bool {
        letter == 'a' && !self.field.spec().modulus.is_empty()
    }

    fn checked(&self, degree: u64) -> Result<u64> {
        if degree == u64::MAX {
            let message = format!("the degree is far over the limit of {}", self.field.max_degree());
            return Err(Error::new(ErrorKind::Limit, message));
        }
        check_size(self.field, degree).map(|()| degree)
    }

    /// In an extension field, systems read an integer that is p or more in two ways.
    fn check_below_characteristic(&self, numeral: Numeral) -> Result<()> {
        let (spec, p) = (self.field.spec(), &self.field.spec().characteristic);
        let is_below = match numeral.word() {
            Some(word) => spec.word_prime().is_none_or(|p| word < p),
            None => numeral.bits() <= p.bits() && read_digits(numeral, None)? < *p,
        };
        if is_below {
            return Ok(());
        }
        let name = self.field.name();
        let (Some(n), Some(p)) = (numeral.word(), spec.word_prime()) else {
            return Err(mistake(format!(
                "an integer that is p or more is ambiguous in {name}: write Mod(n, p), or a sum of powers of `a`"
            )));
        };
        let digits: Vec<u64> =
            std::iter::successors(Some(n), |&n| (n >= p).then(|| n / p)).map(|n| n % p).collect();
        let terms =
            digits.iter().enumerate().rev().map(|(power, digit)| (power, std::slice::from_ref(digit)));
        let element = excerpt(&super::print::Residues('a', terms).to_string());
        let bits = if p == 2 { format!(" or {n:#x}") } else { String::new() };
        Err(mistake(format!(
            "{n} is ambiguous in {name}: for the integer modulo {p} write {} or Mod({n}, {p}), and for the element \
             with its base-{p} digits write ({element}){bits}",
            n % p
        )))
    }
}

/// Refuses a polynomial of this degree, if text may not describe one so large.
pub fn check_size(field: &Field, degree: u64) -> Result<()> {
    field.check_degree(degree)?;
    if field.spec().words_for(degree as usize) > MAX_TEXT_RESULT_WORDS {
        let message =
            format!("a polynomial of degree {degree} is over the limit of {MAX_TEXT_RESULT_WORDS} words");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(())
}

fn equation() -> Error {
    mistake("the variable is on the left of `=`: give a polynomial, not an equation")
}

impl Algebra for Survey<'_> {
    type Value = u64;
    type Sum = u64;

    fn number(&mut self, numeral: Numeral) -> Result<u64> {
        let spec = self.field.spec();
        if spec.is_binary() && numeral.radix != 10 {
            let bits = numeral.bits();
            if spec.is_packed() && !self.wants_element {
                return self.checked(bits.saturating_sub(1));
            }
            if bits > spec.degree as u64 {
                let (name, degree) = (self.field.name(), spec.degree);
                return Err(mistake(format!(
                    "the number has {bits} bits, and an element of {name} only {degree}"
                )));
            }
        } else if spec.degree > 1 {
            self.check_below_characteristic(numeral)?;
        } else if spec.is_binary() {
            self.has_large_decimal |= !matches!(numeral.text, "0" | "1");
        }
        Ok(0)
    }

    fn letter(&mut self, letter: char) -> Result<u64> {
        if self.is_generator(letter) {
            return Ok(0);
        }
        if self.wants_element {
            return Err(mistake(format!(
                "expected an element of {}, not the variable `{letter}`",
                self.field.name()
            )));
        }
        if self.label == Some(letter) {
            return Err(equation());
        }
        self.has_variable = true;
        match *self.variable.get_or_insert(letter) {
            first if first == letter => Ok(1),
            first => {
                let hint = match self.field.spec().modulus.is_empty() {
                    true if first == 'a' || letter == 'a' => ", and a prime field has no generator",
                    true => "",
                    false => ", and the field's generator is `a`",
                };
                Err(mistake(format!(
                    "`{letter}` is a second variable after `{first}`: a polynomial has one{hint}"
                )))
            }
        }
    }

    fn residue(&mut self, _: &BigInt, modulus: &BigInt) -> Result<u64> {
        let p = &self.field.spec().characteristic;
        if modulus.magnitude() != p {
            let (theirs, ours) = (abbreviate(modulus.magnitude()), abbreviate(p));
            return Err(mistake(format!("this residue is modulo {theirs}, but the field's prime is {ours}")));
        }
        Ok(0)
    }

    fn negate(&mut self, degree: u64) -> Result<u64> {
        Ok(degree)
    }

    fn multiply(&mut self, left: u64, right: u64) -> Result<u64> {
        self.checked(left + right)
    }

    fn divide(&mut self, left: u64, _: u64) -> Result<u64> {
        Ok(left)
    }

    fn power(&mut self, degree: u64, exponent: &Exponent) -> Result<u64> {
        match exponent.saturated() {
            _ if degree == 0 => Ok(0),
            Some(exponent) => self.checked(degree.saturating_mul(exponent)),
            None => Err(mistake("a polynomial has no negative exponents")),
        }
    }

    fn start_sum(&mut self, first: u64) -> Result<u64> {
        Ok(first)
    }

    fn add(&mut self, sum: &mut u64, term: u64) -> Result<()> {
        *sum = term.max(*sum);
        Ok(())
    }

    fn end_sum(&mut self, sum: u64) -> u64 {
        sum
    }
}
