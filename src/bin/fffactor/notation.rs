//! The ways in which the options say that a polynomial is written.

use fffactor::{CoefficientOrder, Context, CrcNotation, Polynomial};

use crate::answer::Failure;
use crate::comments::is_space;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Terms,
    Coefficients(CoefficientOrder),
    /// With the width.
    Crc(CrcNotation, usize),
    Taps,
}

impl Notation {
    pub fn parse(self, context: &Context, text: &[u8]) -> Result<Polynomial, Failure> {
        match self {
            Self::Terms => {
                context.parse_polynomial(text).map_err(|error| Failure::from(error).with_hint(text))
            }
            Self::Coefficients(order) => Ok(context.parse_coefficients(text, order)?),
            Self::Crc(notation, width) => {
                let constant = context.parse_polynomial(crc_constant(&String::from_utf8_lossy(text))?)?;
                Ok(Polynomial::from_crc(context.field(), constant.bits()?, width, notation)?)
            }
            Self::Taps => {
                Ok(Polynomial::from_terms(context.field(), &taps(&String::from_utf8_lossy(text))?, None)?)
            }
        }
    }
}

/// The one number with a prefix, in a text that has nothing else but a name before it and punctuation.
fn crc_constant(text: &str) -> Result<&str, Failure> {
    let refuse = || Failure::parse("with --crc, give one number with its prefix, such as 0x04C11DB7");
    let code = ["//", "/*"].iter().fold(text, |code, mark| code.split(mark).next().unwrap_or(code));
    let mut words =
        code.split(|symbol| is_space(symbol) || "=:,;()\"`".contains(symbol)).filter(|word| !word.is_empty());
    let constant = words.next_back().ok_or_else(refuse)?.trim_matches('\'');
    let is_name = |word: &str| {
        word.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !word.contains(['+', '^', '*'])
    };
    let has_prefix = constant.len() > 2
        && constant
            .get(..2)
            .is_some_and(|prefix| ["0x", "0b", "0o"].contains(&&*prefix.to_ascii_lowercase()));
    let is_one_number =
        constant.chars().skip(2).all(|digit| digit.is_ascii_hexdigit() || "_'uUlLi".contains(digit));
    if has_prefix && is_one_number && words.all(is_name) { Ok(constant) } else { Err(refuse()) }
}

/// The exponents that a list of taps stands for: the taps, and 0.
fn taps(text: &str) -> Result<Vec<u64>, Failure> {
    let text = text.trim_matches(is_space).trim_end_matches([',', ';']);
    let inner = [('[', ']'), ('(', ')'), ('{', '}')]
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let (text, mut taps) = (inner.unwrap_or(text), Vec::new());
    let has_separators = text.contains([',', ';']);
    let cells =
        text.split(|symbol| if has_separators { symbol == ',' || symbol == ';' } else { is_space(symbol) });
    for cell in cells.filter(|cell| has_separators || !cell.is_empty()) {
        let cell = cell.trim_matches(|symbol| is_space(symbol) || symbol == '"');
        let tap = cell.parse().ok().filter(|_| cell.starts_with(|first: char| first.is_ascii_digit()));
        taps.push(tap.ok_or_else(|| {
            let cell: String = cell.chars().take(24).collect();
            Failure::parse(&format!("`{cell}` is no tap: with --taps, give exponents such as 16,14,13,11"))
        })?);
    }
    if taps.iter().all(|&tap| tap == 0) {
        return Err(Failure::parse("with --taps, give at least one tap above 0"));
    }
    let mut sorted = taps.clone();
    sorted.sort_unstable();
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        let cause =
            format!("the tap {} is given twice: for a list of coefficients, see --coefficients", pair[0]);
        return Err(Failure::parse(&cause));
    }
    if sorted[0] != 0 {
        taps.push(0);
    }
    Ok(taps)
}
