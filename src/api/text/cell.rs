//! One entry of a list of coefficients, as a spreadsheet or a program writes it.

use super::glyphs::{inside_brackets, is_space, prefix, split_outside_brackets};
use super::parser::Parser;
use super::{CoefficientOrder, excerpt};
use crate::runtime::Result;

/// A floating-point number holds no more decimal digits exactly.
const EXACT_DIGITS: usize = 15;

pub enum Cell<'t> {
    /// A whole number that was written with a point or an exponent.
    Integer(i64),
    /// NTL's `[0 1]`: the coefficients of the powers of `a`, ascending.
    Coordinates(&'t str),
    Expression(&'t str),
}

/// Whether this is a number such as 1,234,567, with its digits in threes.
pub fn has_grouped_digits(text: &str, mark: char) -> bool {
    let mut groups = text.strip_prefix('-').unwrap_or(text).split(mark);
    let is_group = |group: &str, sizes: &[usize]| {
        sizes.contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    text.contains(mark)
        && groups.next().is_some_and(|first| is_group(first, &[1, 2, 3]))
        && groups.all(|group| is_group(group, &[3]))
}

/// A cell without the white space and the quotes around it.
pub fn trimmed(text: &str) -> &str {
    let text = text.trim_matches(is_space);
    let inner = ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote));
    inner.map_or(text, |inner| inner.trim_matches(is_space))
}

impl<'t> Cell<'t> {
    /// Sorts a cell that is [`trimmed`] and not empty.
    pub fn new(parser: &Parser<'t>, text: &'t str, order: CoefficientOrder) -> Result<Self> {
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::Expression(text));
        }
        let refuse = |cause: &str| Err(parser.error_in(text, format!("`{}` {cause}", excerpt(text))));
        if let Some(inner) = inside_brackets(text, '[', ']') {
            return match (parser.dialect.extension_degree, order) {
                (None, _) => {
                    refuse("is a list within a list, which needs an extension field: give one row at a time")
                }
                (_, CoefficientOrder::Descending) => {
                    refuse("is a list within a list, which is read only in ascending order, as NTL prints it")
                }
                _ => Ok(Self::Coordinates(inner)),
            };
        }
        if [',', '.', ' ', '\u{a0}', '\u{202f}', '\'', '’'].iter().any(|&mark| has_grouped_digits(text, mark))
        {
            return refuse(
                "may be one number with its digits in groups, a fraction or two numbers: write plain digits",
            );
        }
        if is_missing(text) {
            return refuse("marks a missing value: write 0 for a zero coefficient");
        }
        if text.contains(char::is_alphanumeric) && text.ends_with(['-', '−']) {
            return refuse("ends with a minus sign: write the sign first");
        }
        if is_date(text) {
            return refuse("may be a date or arithmetic: write the number itself");
        }
        if has_loose_minus(text) {
            return refuse(
                "may be two entries or a difference: part all entries alike, or put a space after the `-`",
            );
        }
        Ok(whole_number(text).map_or(Self::Expression(text), Self::Integer))
    }
}

/// The entries of [`Cell::Coordinates`].
pub fn coordinates(text: &str) -> impl Iterator<Item = &str> {
    let has_commas = text.contains(',');
    split_outside_brackets(text, move |glyph| if has_commas { glyph == ',' } else { is_space(glyph) })
        .filter(move |entry| has_commas || !entry.is_empty())
}

fn is_missing(text: &str) -> bool {
    let markers = ["nan", "na", "n/a", "<na>", "null", "none", "inf", "-inf", "?"];
    markers.iter().any(|marker| marker.eq_ignore_ascii_case(text))
}

/// 2024-01-05 or 1/5/24, which a spreadsheet makes of what was typed.
fn is_date(text: &str) -> bool {
    ['-', '/'].into_iter().any(|mark| {
        let mut lengths = text.split(mark).map(|part| part.parse::<u16>().map_or(0, |_| part.len()));
        let lengths = [(); 4].map(|()| lengths.next());
        matches!(lengths, [Some(4), Some(2), Some(2), None] | [Some(1 | 2), Some(1 | 2), Some(2 | 4), None])
    })
}

/// `2 -3`
fn has_loose_minus(text: &str) -> bool {
    text.split_once(['-', '−']).is_some_and(|(left, right)| {
        let is_digit = |glyph: char| glyph.is_ascii_digit();
        left.ends_with(is_space)
            && left.trim_end_matches(is_space).ends_with(is_digit)
            && right.starts_with(is_digit)
    })
}

/// The value of `3.0`, `3.` or `1.25E+02`, if every digit is written and none can have been rounded.
fn whole_number(text: &str) -> Option<i64> {
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, shift) = match magnitude.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.strip_prefix('+')?.parse().ok()?),
        None => (Some(magnitude).filter(|mantissa| mantissa.contains('.'))?, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shifted, zeros) = fraction.split_at_checked(shift)?;
    let is_digits = |part: &str| prefix(part, |glyph| glyph.is_ascii_digit()) == part;
    let is_exact = whole.len() + shift <= EXACT_DIGITS && zeros.bytes().all(|byte| byte == b'0');
    if whole.is_empty() || !is_digits(whole) || !is_digits(shifted) || !is_exact {
        return None;
    }
    let value =
        whole.bytes().chain(shifted.bytes()).fold(0, |value, digit| 10 * value + i64::from(digit - b'0'));
    Some(if magnitude == text { value } else { -value })
}
