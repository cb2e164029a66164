//! Splits text into tokens, whichever of the usual symbols it is written with.

use std::fmt;

use super::glyphs::{digit_value, fold, is_digit, is_letter, is_subscript, is_superscript, prefix};
use super::{excerpt, mistake};
use crate::runtime::{Error, Result};

/// A number as it was written.
#[derive(Clone, Copy, PartialEq)]
pub struct Numeral<'t> {
    /// Without the prefix, but perhaps with separators or superscripts.
    pub text: &'t str,
    pub radix: u32,
    /// The `u` of C's `0x1Bu`: a suffix that could also be a variable.
    pub suffix: Option<char>,
}

impl<'t> Numeral<'t> {
    pub fn new(text: &'t str, radix: u32) -> Self {
        Self { text, radix, suffix: None }
    }

    pub fn has_prefix(self) -> bool {
        self.radix != 10
    }

    /// The digits' values, most significant first.
    pub fn digits(self) -> impl DoubleEndedIterator<Item = u64> {
        self.text.chars().filter_map(digit_value).map(u64::from)
    }

    /// The value, if it fits a word.
    pub fn word(self) -> Option<u64> {
        self.digits().try_fold(0u64, |value, digit| value.checked_mul(self.radix.into())?.checked_add(digit))
    }

    /// The bits in the value if the radix is a power of two, and otherwise a lower bound.
    pub fn bits(self) -> u64 {
        let mut digits = self.digits().skip_while(|&digit| digit == 0);
        let top = digits.next().map_or(0, |digit| digit.ilog2() + 1);
        u64::from(top) + digits.count() as u64 * u64::from(self.radix.ilog2())
    }
}

/// What a variable or a field's generator is called.
#[derive(Clone, Copy, PartialEq)]
pub enum Name<'t> {
    Letter(char),
    /// GAP's `x_1`.
    Indexed(char, u64),
    /// Magma's `$.1` or `F.1`, without the `.1`.
    Magma(&'t str),
}

impl Name<'_> {
    /// The root of an extension field's modulus. Over a prime field it is a variable like any other.
    pub const GENERATOR: Self = Self::Letter('a');
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Letter(letter) => write!(out, "{letter}"),
            Self::Indexed(letter, index) => write!(out, "{letter}_{index}"),
            Self::Magma(owner) => write!(out, "{}.1", excerpt(owner)),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'t> {
    Number(Numeral<'t>),
    /// With any digits that touch it.
    Name(Name<'t>, Option<Numeral<'t>>),
    /// Several letters.
    Word(&'t str),
    Quoted(&'t str),
    Superscript(Numeral<'t>),
    /// One of `+ ⊕ - * / ^ , = ( ) [ ] { }`, or the superscript minus.
    Symbol(char),
    End,
}

/// Symbols of several characters, and what they stand for.
const SPELLINGS: [(&str, char); 24] = [
    ("**", '^'),
    (":=", '='),
    ("\\cdot", '*'),
    ("\\times", '*'),
    ("\\oplus", '⊕'),
    ("\\left(", '('),
    ("\\right)", ')'),
    ("\\alpha", 'a'),
    ("alpha", 'a'),
    ("&alpha;", 'a'),
    ("&plus;", '+'),
    ("&oplus;", '⊕'),
    ("&minus;", '-'),
    ("&#8722;", '-'),
    ("&ndash;", '-'),
    ("&times;", '*'),
    ("&middot;", '*'),
    ("&sdot;", '*'),
    // The `<` of `<sup>` is a token of its own, the caret.
    ("sup>", '{'),
    ("SUP>", '{'),
    ("</sup>", '}'),
    ("</SUP>", '}'),
    ("&sup2;", '²'),
    ("&sup3;", '³'),
];

/// The types that a number in C, C++ or Rust may end with.
const LONG_SUFFIXES: [&str; 5] = ["ul", "lu", "ll", "ull", "llu"];
const SHORT_SUFFIXES: [&str; 9] = ["u", "l", "u8", "u16", "u32", "u64", "u128", "i32", "i64"];

/// The token at the start of `text`, and its length in bytes.
pub fn token(text: &str) -> Result<(Token<'_>, usize)> {
    let Some(glyph) = text.chars().next() else { return Ok((Token::End, 0)) };
    let first = fold(glyph);
    if first.is_ascii_digit() {
        return number(text);
    }
    if matches!(glyph, '*' | ':' | '\\' | 'a' | '&' | 's' | 'S' | '<')
        && let Some(&(spelling, symbol)) = SPELLINGS.iter().find(|(spelling, _)| text.starts_with(spelling))
    {
        return Ok(match symbol {
            'a' => letter(text, symbol, spelling.len()),
            '²' | '³' => (Token::Superscript(Numeral::new(&spelling[4..5], 10)), spelling.len()),
            _ => (Token::Symbol(symbol), spelling.len()),
        });
    }
    let (len, rest) = (glyph.len_utf8(), &text[glyph.len_utf8()..]);
    Ok(match first {
        '+' | '⊕' | '-' | '*' | '/' | '^' | ',' | '=' | '(' | ')' | '[' | ']' | '{' | '}' | '⁻' => {
            (Token::Symbol(first), len)
        }
        '<' if rest.starts_with("sup>") || rest.starts_with("SUP>") => (Token::Symbol('^'), len),
        'α' => letter(text, 'a', len),
        _ if is_letter(first) => magma_name(text).unwrap_or_else(|| word(text, first, len)),
        '$' => magma_name(text).ok_or_else(|| stray(glyph, rest))?,
        _ if is_superscript(first) => {
            let digits = prefix(text, is_superscript);
            (Token::Superscript(Numeral::new(digits, 10)), digits.len())
        }
        '\'' | '"' if rest.contains(glyph) => {
            let name = prefix(rest, |next| next != glyph);
            (Token::Quoted(name), name.len() + 2 * len)
        }
        _ => return Err(stray(glyph, rest)),
    })
}

/// Why a character starts no token.
#[cold]
fn stray(glyph: char, rest: &str) -> Error {
    mistake(match fold(glyph) {
        '.' if rest.starts_with(is_digit) => {
            "a finite field has no decimal fractions: write a quotient such as 3/2".to_owned()
        }
        '.' | '…' | '⋯' if glyph != '.' || rest.starts_with('.') => {
            "an ellipsis leaves terms out: write them all, or a quotient such as (x^9 - 1)/(x - 1)".to_owned()
        }
        '\\' if rest.starts_with(char::is_alphabetic) => {
            format!("unknown command `\\{}`", excerpt(prefix(rest, char::is_alphabetic)))
        }
        '#' if rest.starts_with(|next: char| !next.is_whitespace()) => format!(
            "`#{}` is no number: it looks like a spreadsheet's error in place of a value",
            excerpt(prefix(rest, |next| !next.is_whitespace() && !",;\"".contains(next)))
        ),
        '|' | '<' if glyph == '|' || rest.starts_with('<') => {
            "operators on bits are not read: write x^8 for 1 << 8, and + for |".to_owned()
        }
        _ => format!("unexpected character `{}` (U+{:04X})", glyph.escape_debug(), u32::from(glyph)),
    })
}

/// The identifier that starts `text`, cut short. Its letters may each be a token, so looking to its end from every
/// one would take quadratic time.
fn identifier(text: &str) -> &str {
    const LONGEST: usize = 32;
    let belongs = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    &text[..text.bytes().take(LONGEST).take_while(belongs).count()]
}

/// Magma calls a generator that has no name after its structure: `F.1`, or `$.1` if that has none either.
fn magma_name(text: &str) -> Option<(Token<'_>, usize)> {
    let owner = match text.as_bytes()[0] {
        b'$' => "$",
        b'A'..=b'Z' | b'k' => identifier(text),
        _ => return None,
    };
    let rest = text[owner.len()..].strip_prefix(".1")?;
    (!rest.starts_with(is_digit)).then_some((Token::Name(Name::Magma(owner), None), owner.len() + 2))
}

/// The token that starts with a letter of `len` bytes.
fn word(text: &str, first: char, len: usize) -> (Token<'_>, usize) {
    let word = prefix(text, |glyph| is_letter(fold(glyph)));
    match word.chars().take(3).count() {
        1 => letter(text, first, len),
        // A product such as `ax`.
        2 if first == 'a' => letter(text, first, len),
        _ => (Token::Word(word), word.len()),
    }
}

/// A letter that is spelled with the first `len` bytes of `text`.
fn letter(text: &str, letter: char, len: usize) -> (Token<'_>, usize) {
    if let Some((digits, more)) = subscript(&text[len..])
        && let Some(index) = digits.word()
    {
        return (Token::Name(Name::Indexed(letter, index), None), len + more);
    }
    let digits = prefix(&text[len..], is_digit);
    let numeral = (!digits.is_empty()).then_some(Numeral::new(digits, 10));
    (Token::Name(Name::Letter(letter), numeral), len + digits.len())
}

/// The digits of a subscript at the start of `text`, and its whole length.
pub fn subscript(text: &str) -> Option<(Numeral<'_>, usize)> {
    let (opening, closing) = match text.chars().next()? {
        '_' if text.starts_with("_{") => ("_{", "}"),
        '_' => ("_", ""),
        '<' => ("<sub>", "</sub>"),
        glyph if is_subscript(glyph) => ("", ""),
        _ => return None,
    };
    let inner = text.strip_prefix(opening)?;
    let digits = prefix(inner, if opening.is_empty() { is_subscript } else { is_digit });
    (!digits.is_empty() && inner[digits.len()..].starts_with(closing))
        .then(|| (Numeral::new(digits, 10), opening.len() + digits.len() + closing.len()))
}

/// The base that `text` starts with, and the length of its prefix.
fn radix_prefix(text: &str) -> (u32, usize) {
    let mut glyphs = text.char_indices().map(|(index, glyph)| (index, fold(glyph).to_ascii_lowercase()));
    if !matches!(glyphs.next(), Some((_, '0'))) {
        return (10, 0);
    }
    match (glyphs.next(), glyphs.next()) {
        (Some((_, 'x')), Some((start, digit))) if digit.is_ascii_hexdigit() => (16, start),
        (Some((_, 'b')), Some((start, digit))) if digit.is_ascii_digit() => (2, start),
        (Some((_, 'o')), Some((start, digit))) if digit.is_ascii_digit() => (8, start),
        _ => (10, 0),
    }
}

fn number(text: &str) -> Result<(Token<'_>, usize)> {
    let (radix, start) = radix_prefix(text);
    let is_separator = |glyph| glyph == '_' || glyph == '\'' && radix != 10;
    let digits = prefix(&text[start..], |glyph| fold(glyph).is_digit(radix) || is_separator(glyph))
        .trim_end_matches(is_separator);
    let (mut numeral, len) = (Numeral::new(digits, radix), start + digits.len());
    let rest = &text[len..];
    let Some(next) =
        rest.chars().next().map(fold).filter(|&next| next.is_ascii_alphanumeric() || next == '_')
    else {
        return Ok((Token::Number(numeral), len));
    };

    let ending = identifier(rest);
    let suffix = ending.strip_prefix('_').unwrap_or(ending);
    let is_among = |suffixes: &[&str]| suffixes.iter().any(|known| known.eq_ignore_ascii_case(suffix));
    if radix != 10 && is_among(&SHORT_SUFFIXES) {
        numeral.suffix = suffix.chars().next();
        return Ok((Token::Number(numeral), len + ending.len()));
    }
    if is_among(&LONG_SUFFIXES) {
        return Ok((Token::Number(numeral), len + ending.len()));
    }
    if radix != 10 && !matches!(next, 'x' | 'X' | '_') {
        return Err(mistake(format!("`{next}` is not a digit in base {radix}")));
    }
    match rest.as_bytes() {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => Err(mistake(
            "scientific notation is not exact: write the digits, or a power such as 10^6; \
             a hexadecimal number needs `0x`",
        )),
        _ => Ok((Token::Number(numeral), len)),
    }
}
