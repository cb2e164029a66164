//! The printed forms, which are a stored format. Printing allocates nothing.

use std::fmt::{self, Display, Formatter, Write};

use crate::field::FieldSpec;
use crate::limits::MAX_PRIME_BITS;
use crate::runtime::Result;
use crate::{Factor, Factorization, Field, Polynomial};

/// A number below 2^`MAX_PRIME_BITS`, in decimal.
fn write_number(out: &mut Formatter, words: &[u64]) -> fmt::Result {
    const BASE: u128 = 10u128.pow(19);
    if is_zero(&words[1..]) {
        return write!(out, "{}", words[0]);
    }
    // Horner's rule, on digits in base 10^19 > 2^63.
    let (mut digits, mut len) = ([0u64; MAX_PRIME_BITS / 63 + 1], 0);
    for &word in words.iter().rev() {
        let (mut carry, mut index) = (u128::from(word), 0);
        while index < len || carry > 0 {
            carry += u128::from(digits[index]) << 64;
            (digits[index], carry, index) = ((carry % BASE) as u64, carry / BASE, index + 1);
        }
        len = index;
    }
    write!(out, "{}", digits[len - 1])?;
    digits[..len - 1].iter().rev().try_for_each(|digit| write!(out, "{digit:019}"))
}

fn is_zero(words: &[u64]) -> bool {
    words.iter().all(|&word| word == 0)
}

fn is_one(words: &[u64]) -> bool {
    words[0] == 1 && is_zero(&words[1..])
}

/// A sum of coefficients times powers of `letter`. Zero terms and factors of 1 are left out.
fn write_terms<'w>(
    out: &mut Formatter,
    letter: char,
    terms: impl Iterator<Item = (usize, &'w [u64])>,
    write_coefficient: impl Fn(&mut Formatter, &[u64]) -> fmt::Result,
) -> fmt::Result {
    let mut separator = "";
    for (power, coefficient) in terms.filter(|(_, coefficient)| !is_zero(coefficient)) {
        out.write_str(std::mem::replace(&mut separator, " + "))?;
        if power == 0 || !is_one(coefficient) {
            write_coefficient(out, coefficient)?;
            out.write_str(if power == 0 { "" } else { "*" })?;
        }
        match power {
            0 => {}
            1 => out.write_char(letter)?,
            _ => write!(out, "{letter}^{power}")?,
        }
    }
    out.write_str(if separator.is_empty() { "0" } else { "" })
}

/// A polynomial over GF(p) in a letter, from its powers and residues.
pub struct Residues<I>(pub char, pub I);

impl<'w, I: Iterator<Item = (usize, &'w [u64])> + Clone> Display for Residues<I> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write_terms(out, self.0, self.1.clone(), write_number)
    }
}

/// The powers and residues of a polynomial over GF(p) with `len` coefficients, from the top down.
fn residues<'w>(
    spec: &FieldSpec,
    words: &'w [u64],
    len: usize,
) -> impl Iterator<Item = (usize, &'w [u64])> + Clone + use<'w> {
    let (is_binary, size) = (spec.is_binary(), spec.prime_words.len());
    (0..len).rev().map(move |power| match is_binary {
        true => (power, &[[0], [1]][(words[power / 64] >> (power % 64) & 1) as usize][..]),
        false => (power, &words[power * size..][..size]),
    })
}

/// An element as part of a larger expression: in parentheses if it is a sum.
fn write_operand(out: &mut Formatter, spec: &FieldSpec, element: &[u64]) -> fmt::Result {
    let terms = residues(spec, element, spec.degree);
    match terms.clone().filter(|(_, residue)| !is_zero(residue)).nth(1) {
        Some(_) => write!(out, "({})", Residues('a', terms)),
        None => Residues('a', terms).fmt(out),
    }
}

impl Field {
    /// An element's text: a residue such as `6`, or a sum such as `a^2 + 1` in an extension field.
    ///
    /// Words that are not one element of this field are refused.
    pub fn display_element<'w>(&self, element: &'w [u64]) -> Result<impl Display + use<'w>> {
        self.import_element(element)?;
        Ok(Residues('a', residues(self.spec(), element, self.degree())))
    }
}

/// `GF(7)`, or an extension with its modulus: `GF(2^4, x^4 + x + 1)`.
impl Display for Field {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let spec = self.spec();
        out.write_str("GF(")?;
        write_number(out, &spec.prime_words)?;
        if !spec.modulus.is_empty() {
            write!(
                out,
                "^{}, {}",
                spec.degree,
                Residues('x', residues(spec, &spec.modulus, spec.degree + 1))
            )?;
        }
        out.write_char(')')
    }
}

/// From the leading term down: `3*x^2 + x + 6`, or `(a^2 + 1)*x^2 + a` over an extension field.
impl Display for Polynomial {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let spec = self.field().spec();
        match self.degree() {
            Some(0) => Residues('a', residues(spec, self.canonical(), spec.degree)).fmt(out),
            _ => write_terms(out, 'x', self.coefficients().enumerate().rev(), |out, element| {
                write_operand(out, spec, element)
            }),
        }
    }
}

/// `3 * x^2 * (x + 1) * (x^2 + 1)^3`, which reads back as the product.
impl Display for Factorization {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (field, unit, mut separator) = (self.field(), self.unit(), "");
        if self.factors().is_empty() || !is_one(unit) {
            write_operand(out, field.spec(), unit)?;
            separator = " * ";
        }
        for &Factor { polynomial: ref factor, multiplicity, .. } in self.factors() {
            out.write_str(std::mem::replace(&mut separator, " * "))?;
            let is_x = factor.degree() == Some(1) && factor.coefficient(0).is_some_and(is_zero);
            if is_x { out.write_char('x') } else { write!(out, "({factor})") }?;
            if multiplicity > 1 {
                write!(out, "^{multiplicity}")?;
            }
        }
        Ok(())
    }
}
