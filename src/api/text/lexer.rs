//! Splits text into tokens, whichever of the usual symbols it is written with.

use super::{excerpt, mistake};
use crate::runtime::Result;

/// A number as it was written.
#[derive(Clone, Copy, PartialEq)]
pub struct Numeral<'t> {
    /// Without the prefix, but perhaps with underscores or superscripts.
    pub text: &'t str,
    pub radix: u32,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

impl Numeral<'_> {
    /// The digits' values, most significant first.
    pub fn digits(self) -> impl DoubleEndedIterator<Item = u64> {
        let raised =
            |symbol| SUPERSCRIPTS.chars().position(|digit| digit == symbol).map(|digit| digit as u64);
        self.text
            .chars()
            .filter_map(move |symbol| symbol.to_digit(16).map(u64::from).or_else(|| raised(symbol)))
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

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'t> {
    Number(Numeral<'t>),
    /// A letter, and any digits that touch it.
    Letter(char, Option<Numeral<'t>>),
    /// Several letters, or a quoted name.
    Word(&'t str),
    Superscript(Numeral<'t>),
    /// One of `+ - * / ^ , = ( ) [ ] { }`, or the superscript minus.
    Symbol(char),
    End,
}

/// Symbols of several characters, and what they stand for.
const SPELLINGS: [(&str, char); 10] = [
    ("**", '^'),
    (":=", '='),
    ("\\cdot", '*'),
    ("\\times", '*'),
    ("\\left(", '('),
    ("\\right)", ')'),
    ("\\alpha", 'a'),
    ("alpha", 'a'),
    ("α", 'a'),
    ("𝛼", 'a'),
];

/// White space, with the invisible marks that pasted text carries.
pub fn is_space(symbol: char) -> bool {
    symbol.is_whitespace() || matches!(symbol, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{2060}' | '\u{2062}')
}

/// `text` from its first token on.
pub fn skip_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        match text.as_bytes() {
            [b'\\', b',' | b';' | b'!' | b' ' | b'\n' | b'\r', ..] => text = &text[2..],
            _ => return text,
        }
    }
}

/// The token at the start of `text`, and its length in bytes.
pub fn token(text: &str) -> Result<(Token<'_>, usize)> {
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    if first.is_ascii_digit() {
        return number(text);
    }
    if let Some(&(spelling, symbol)) = SPELLINGS.iter().find(|(spelling, _)| text.starts_with(spelling)) {
        return Ok(match symbol {
            'a' => letter(text, symbol, spelling.len()),
            _ => (Token::Symbol(symbol), spelling.len()),
        });
    }
    let symbol = match first {
        '+' | '-' | '*' | '/' | '^' | ',' | '=' | '(' | ')' | '[' | ']' | '{' | '}' | '⁻' => first,
        '−' | '–' | '‐' | '‑' | '－' => '-',
        '·' | '⋅' | '∙' | '×' | '∗' => '*',
        '＋' => '+',
        'ˆ' => '^',
        '⁄' | '∕' | '÷' => '/',
        _ if first.is_alphabetic() => return Ok(name(text, first)),
        _ if SUPERSCRIPTS.contains(first) => {
            let text = prefix(text, |symbol| SUPERSCRIPTS.contains(symbol));
            return Ok((Token::Superscript(Numeral { text, radix: 10 }), text.len()));
        }
        '\'' | '"' if text[1..].contains(first) => {
            let name = prefix(&text[1..], |symbol| symbol != first);
            return Ok((Token::Word(name), name.len() + 2));
        }
        '.' if text[1..].starts_with(|next: char| next.is_ascii_digit()) => {
            return Err(mistake("a finite field has no decimal fractions: write a quotient such as 3/2"));
        }
        '\\' if text[1..].starts_with(char::is_alphabetic) => {
            return Err(mistake(format!(
                "unknown command `\\{}`",
                excerpt(prefix(&text[1..], char::is_alphabetic))
            )));
        }
        _ => {
            let (shown, code) = (first.escape_debug(), u32::from(first));
            return Err(mistake(format!("unexpected character `{shown}` (U+{code:04X})")));
        }
    };
    Ok((Token::Symbol(symbol), first.len_utf8()))
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|symbol| !belongs(symbol)).unwrap_or(text.len())]
}

fn name(text: &str, first: char) -> (Token<'_>, usize) {
    let word = prefix(text, char::is_alphabetic);
    match word.chars().take(3).count() {
        1 => letter(text, first, word.len()),
        // A product such as `ax`.
        2 if first == 'a' => letter(text, first, 1),
        _ => (Token::Word(word), word.len()),
    }
}

/// A letter that is spelled with the first `len` bytes of `text`.
fn letter(text: &str, letter: char, len: usize) -> (Token<'_>, usize) {
    let text = prefix(&text[len..], |symbol| symbol.is_ascii_digit());
    (Token::Letter(letter, (!text.is_empty()).then_some(Numeral { text, radix: 10 })), len + text.len())
}

fn number(text: &str) -> Result<(Token<'_>, usize)> {
    let (radix, start) = match text.as_bytes() {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (16, 2),
        [b'0', b'b' | b'B', digit, ..] if digit.is_ascii_digit() => (2, 2),
        [b'0', b'o' | b'O', digit, ..] if digit.is_ascii_digit() => (8, 2),
        _ => (10, 0),
    };
    let digits =
        prefix(&text[start..], |symbol| symbol.is_digit(radix) || symbol == '_').trim_end_matches('_');
    let len = start + digits.len();
    match text.as_bytes()[len..] {
        [next, ..] if radix != 10 && next.is_ascii_alphanumeric() && !next.eq_ignore_ascii_case(&b'x') => {
            Err(mistake(format!("`{}` is not a digit in base {radix}", char::from(next))))
        }
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            Err(mistake("scientific notation is not exact: write the digits, or a power such as 10^6"))
        }
        _ => Ok((Token::Number(Numeral { text: digits, radix }), len)),
    }
}
