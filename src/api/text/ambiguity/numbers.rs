//! Numbers in other notations, which the grammar would take for products and powers.

use super::{Audit, Lexeme};
use crate::api::text::excerpt;
use crate::api::text::glyphs::{fold, is_space};
use crate::api::text::lexer::{self, Name, Numeral, Token, Token::Symbol};
use crate::api::text::systems::braced_byte;
use crate::runtime::{Error, Result};

impl<'t> Audit<'t> {
    /// `11B`, `1021h` or `C867`, as the whole text. In an odd characteristic, `2u` and `b3` stay monomials.
    pub(super) fn check_lone_number(&self) -> Result<()> {
        let run = self.text.trim_matches(|glyph| is_space(glyph) || "()+-".contains(glyph));
        if run.is_empty() || run_around(run, 0) != run {
            return Ok(());
        }
        let (Some(number), Some(field)) = (as_number(run), self.parser.dialect.field) else { return Ok(()) };
        let mut parts = run.splitn(2, |glyph: char| !glyph.is_ascii_digit());
        let (coefficient, exponent) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        let letter = run[coefficient.len()..].chars().next().map_or(' ', fold);
        let is_generator = self.is_generator(Name::Letter(letter))
            || self.parser.dialect.alias == Some(Name::Letter(letter));
        let is_number =
            |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit()) && !digits.starts_with('0');
        let is_monomial = is_number(coefficient) && is_number(exponent);
        let is_residue = coefficient.is_empty()
            || coefficient.parse::<u64>().is_ok_and(|n| field.spec().word_prime().is_none_or(|p| n < p));
        let is_usual = match (field.spec().is_binary(), is_generator) {
            (true, true) => is_monomial && coefficient.is_empty(),
            (true, false) => false,
            (false, true) => true,
            (false, false) => {
                let is_short =
                    coefficient.len() <= 1 + usize::from(letter.is_lowercase()) && exponent.len() <= 1;
                let is_suffix = "abcdefhloqu".contains(letter.to_ascii_lowercase());
                is_monomial && is_residue && (is_short || !is_suffix)
            }
        };
        // The lexer takes `0b11` for a number, and the same for `283ULL`.
        let is_one_number = matches!(self.parser.within(run), Ok(parser) if matches!(parser.token, Token::Number(_)) && parser.after().is_empty());
        if is_usual || is_one_number { Ok(()) } else { Err(self.number_or_product(run, &number)) }
    }

    fn number_or_product(&self, run: &'t str, number: &str) -> Error {
        self.either(
            run,
            [("a number", &format!("write {number}")), ("a monomial", &format!("write {}", as_product(run)))],
        )
    }

    pub(super) fn note_number(&mut self, next: Lexeme<'t>, numeral: Numeral<'t>) {
        if let Some(suffix) = numeral.suffix {
            self.seen.suffixed.get_or_insert((next.spelling, suffix));
        }
        let is_whole_term = (self.before[2].is_sign()
            || matches!(self.before[2].token, Token::End | Symbol('(')))
            && self.is_followed_by("+-)");
        if numeral.has_prefix()
            && is_whole_term
            && !numeral.text.starts_with('0')
            && let Ok(exponent) = numeral.text.parse()
            && self.seen.zero_term.is_none_or(|(_, least)| exponent < least)
        {
            self.seen.zero_term = Some((next.spelling, exponent));
        }
    }

    /// In characteristic 2, nobody means 11 times B by `11B + 1`.
    pub(super) fn note_number_like(&mut self, variable: Lexeme<'t>) {
        if self.seen.has_plain_variable {
            return;
        }
        let run = run_around(
            self.text,
            self.parser.offset_of(variable.spelling) - self.parser.offset_of(self.text),
        );
        self.seen.number_like.get_or_insert(run);
        self.seen.has_plain_variable = !self.parser.dialect.is_binary()
            || run.chars().take_while(|&glyph| fold(glyph).is_ascii_digit()).count() < 2
            || !self.is_followed_by("+-*)")
            || as_number(run).is_none();
    }

    /// `0x100 ^ 0x1B` and `x^8 ^ 1` are sums to a C programmer.
    pub(super) fn check_exclusive_or(&self, caret: Lexeme<'t>) -> Result<()> {
        if !self.parser.dialect.is_binary() || caret.spelling != "^" {
            return Ok(());
        }
        let [opening, inner, previous] = self.before;
        let is_number = |lexeme: Lexeme| matches!(lexeme.token, Token::Number(_));
        let is_bracketed = opening.token == Symbol('(') && is_number(inner) && previous.token == Symbol(')');
        let operand = self.parser.after().trim_start_matches(|glyph| is_space(glyph) || glyph == '(');
        let is_prefixed =
            matches!(lexer::token(operand), Ok((Token::Number(numeral), _)) if numeral.has_prefix());
        let is_second_caret =
            inner.token == Symbol('^') && is_number(previous) && caret.gap_width() > inner.gap_width();
        if is_second_caret || is_prefixed && (is_number(previous) || is_bracketed) {
            let power = ("a power", "write a decimal exponent, with no space before the `^`");
            return Err(self.either(caret.spelling, [("an exclusive-or", "write `+`"), power]));
        }
        Ok(())
    }

    /// Some web pages turn the x of `0x13` into a multiplication sign.
    pub(super) fn check_hexadecimal_prefix(&self, times: Lexeme<'t>) -> Result<()> {
        let zero = self.before[2];
        let is_tight =
            times.gap.is_empty() && self.parser.after().starts_with(|next: char| next.is_ascii_hexdigit());
        if zero.spelling == "0" && times.spelling == "×" && is_tight && self.before[1].token != Symbol('^') {
            let readings = [("a hexadecimal prefix", "write `0x`"), ("a product with zero", "write `0*`")];
            return Err(self.either(self.span(zero.spelling, times.spelling), readings));
        }
        Ok(())
    }

    /// The AES standard writes its modulus as `{01}{1b}`.
    pub(super) fn check_braced_byte(&self) -> Result<()> {
        let (rest, is_exponent) = (self.parser.rest(), self.before[2].token == Symbol('^'));
        let Some(byte) = braced_byte(rest).filter(|_| self.parser.dialect.is_binary() && !is_exponent) else {
            return Ok(());
        };
        if braced_byte(&rest[4..]).is_some() {
            let readings =
                [("one number of several bytes", "write it with `0x`"), ("a product", "write `*`")];
            return Err(self.either(&rest[..8], readings));
        }
        let is_decimal = byte.text.parse::<u8>().is_ok_and(|value| !(2..10).contains(&value));
        if self.parser.dialect.extension_degree.is_none() && !is_decimal {
            let cause = format!(
                "`{}` is an element of GF(2^8), but the field is GF(2): for its bits as a polynomial, write 0x{}",
                &rest[..4],
                byte.text
            );
            return Err(self.parser.error(cause));
        }
        Ok(())
    }

    pub(super) fn conclude_numbers(&self) -> Result<()> {
        let seen = &self.seen;
        if let Some(run) = seen.number_like.filter(|_| !seen.has_plain_variable) {
            return Err(self.number_or_product(run, &as_number(run).unwrap_or_default()));
        }
        if let Some((number, letter)) = seen.suffixed.map(|(number, letter)| (number, Name::Letter(letter))) {
            let may_be_variable =
                number != self.text && seen.variable.is_none_or(|variable| variable == letter);
            if may_be_variable || self.parser.dialect.alias == Some(letter) {
                let suffixed = ("a number with a type's suffix", "leave the suffix out");
                return Err(self.either(number, [suffixed, ("a product", "write `*`")]));
            }
        }
        // Whoever writes a zero term writes them all, so its exponent is near the others.
        if let (Some((term, exponent)), Some(Name::Letter(variable)), Some(degree)) =
            (seen.zero_term, seen.variable, seen.terse_degree)
            && term.chars().nth(1).map(fold) == Some(variable)
            && exponent <= degree.saturating_add(1)
            && !seen.variable_has_caret
        {
            let zero = ("a zero term that lost its caret", &*format!("write 0*{variable}^{exponent}"));
            return Err(self.either(term, [("a number with a prefix", "write every `*` and `^`"), zero]));
        }
        Ok(())
    }
}

/// The letters and digits around a part of `text`.
fn run_around(text: &str, offset: usize) -> &str {
    let belongs = |glyph: char| fold(glyph).is_ascii_alphanumeric() || glyph == '_';
    let start = text[..offset].trim_end_matches(belongs).len();
    &text[start..text.len() - text[offset..].trim_start_matches(belongs).len()]
}

/// How to write a run of letters and digits as a number, if some notation has it as one.
fn as_number(run: &str) -> Option<String> {
    let plain: String = run.chars().take(1000).map(fold).filter(|&glyph| glyph != '_').collect();
    let digits = plain.trim_end_matches(|glyph: char| !glyph.is_ascii_digit()).len();
    let leading = plain.len() - plain.trim_start_matches(|glyph: char| glyph.is_ascii_digit()).len();
    let (head, tail) = (&plain[..leading], plain[leading..].to_ascii_lowercase());
    let is_hexadecimal = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_in_base = |radix| leading > 1 && head.chars().all(|digit| digit.is_digit(radix));
    let (prefix, digits) = match tail.as_str() {
        _ if plain.len() < 2 || tail.is_empty() || tail.starts_with('x') => return None,
        "b" if is_in_base(2) && plain.ends_with('b') => ("0b", head),
        "o" | "q" if is_in_base(8) => ("0o", head),
        _ if is_hexadecimal(&plain) => ("0x", &plain[..]),
        _ if tail.ends_with('h') && is_hexadecimal(&plain[..plain.len() - 1]) => {
            ("0x", &plain[..plain.len() - 1])
        }
        _ if head == "0" && tail.starts_with('h') && is_hexadecimal(&plain[2..]) => ("0x", &plain[2..]),
        "u" | "l" if leading > 0 => ("", head),
        "u8" | "u16" | "u32" | "u64" | "i32" | "i64" if leading > 1 => ("", head),
        _ if tail.len() == 1 && digits > 1 => ("", head),
        _ => return None,
    };
    Some(match digits.parse::<u128>() {
        Ok(value) if prefix.is_empty() => format!("0x{value:X}"),
        _ => format!("{prefix}{}", excerpt(digits)),
    })
}

/// The same run with its `*` and `^` written out.
fn as_product(run: &str) -> String {
    let (mut product, mut previous) = (String::new(), None::<char>);
    for glyph in excerpt(run).chars().map(fold) {
        match previous {
            Some(_) if glyph.is_alphabetic() => product.push('*'),
            Some(previous) if previous.is_alphabetic() && glyph.is_ascii_digit() => product.push('^'),
            _ => {}
        }
        product.push(glyph);
        previous = Some(glyph);
    }
    product
}
