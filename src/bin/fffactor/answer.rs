//! What can be asked about a polynomial, and the answers as text and as JSON.

use std::fmt::{self, Display};
use std::io;

use fffactor::{Context, CrcNotation, Error, ErrorKind, Factor, Factorization, Polynomial, Result};
use num_bigint::BigUint;
use serde_json::{Value, json};

/// The slices are known primes of q^n - 1.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    Factor,
    Irreducible,
    Roots,
    Primitive(&'a [&'a [u64]]),
    Order(&'a [&'a [u64]]),
}

pub enum Answer {
    /// With the unit's text.
    Factors(Factorization, String),
    /// Each root's text and multiplicity.
    Roots(Vec<(String, usize)>),
    /// A property, and whether the polynomial has it.
    Test(&'static str, bool),
    Order(BigUint),
    /// A search's result, perhaps with its CRC constant.
    Found(Option<String>),
}

impl Question<'_> {
    pub fn answer(self, context: &Context, f: &Polynomial) -> Result<Answer> {
        let text = |element: &[u64]| Ok(context.field().display_element(element)?.to_string());
        Ok(match self {
            Self::Factor => {
                let factorization = context.factor(f)?;
                let unit = text(factorization.unit())?;
                Answer::Factors(factorization, unit)
            }
            Self::Irreducible => Answer::Test("irreducible", context.is_irreducible(f)?),
            Self::Roots => {
                let roots = context.find_roots(f)?;
                Answer::Roots(
                    roots.iter().map(|(root, count)| Ok((text(root)?, count))).collect::<Result<_>>()?,
                )
            }
            Self::Primitive(primes) => Answer::Test("primitive", context.is_primitive(f, primes)?),
            Self::Order(primes) => Answer::Order(number(&context.order(f, primes)?)),
        })
    }
}

fn number(words: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
}

/// In hexadecimal, with all the digits of its width.
pub fn crc_constant(f: &Polynomial, notation: CrcNotation) -> Result<String> {
    let digits = f.degree().unwrap_or(0).div_ceil(4);
    let constant = format!("{:X}", number(&f.to_crc(notation)?));
    Ok(format!("0x{}{constant}", "0".repeat(digits.saturating_sub(constant.len()))))
}

impl Answer {
    /// The members that this adds to a record.
    pub fn json(&self) -> Vec<(&'static str, Value)> {
        match self {
            Self::Factors(factorization, unit) => {
                let factor = |Factor { polynomial, multiplicity, .. }: &Factor| {
                    let text = polynomial.to_string();
                    json!({"polynomial": text, "degree": polynomial.degree(), "multiplicity": multiplicity})
                };
                vec![("unit", json!(unit)), ("factors", factorization.factors().iter().map(factor).collect())]
            }
            Self::Roots(roots) => {
                let root = |(value, multiplicity): &(String, usize)| json!({"value": value, "multiplicity": multiplicity});
                vec![("roots", roots.iter().map(root).collect())]
            }
            Self::Test(property, holds) => vec![(property, json!(holds))],
            Self::Order(order) => vec![("order", json!(order.to_string()))],
            Self::Found(constant) => constant.iter().map(|constant| ("crc", json!(constant))).collect(),
        }
    }

    /// The line for people.
    pub fn write_text(&self, out: &mut impl io::Write, f: &Polynomial) -> io::Result<()> {
        match self {
            Self::Factors(factorization, _) => writeln!(out, "{f}: {factorization}"),
            Self::Roots(roots) if roots.is_empty() => writeln!(out, "{f}: no roots"),
            Self::Roots(roots) => {
                let root = |(value, multiplicity): &(String, usize)| match multiplicity {
                    1 => value.clone(),
                    _ => format!("{value} (multiplicity {multiplicity})"),
                };
                writeln!(out, "{f}: {}", roots.iter().map(root).collect::<Vec<_>>().join(", "))
            }
            Self::Test(property, holds) => {
                writeln!(out, "{f}: {}{property}", if *holds { "" } else { "not " })
            }
            Self::Order(order) => writeln!(out, "{f}: {order}"),
            Self::Found(Some(constant)) => writeln!(out, "{constant}"),
            Self::Found(None) => writeln!(out, "{f}"),
        }
    }
}

/// Why there is no answer.
pub struct Failure {
    /// A permanent name, for programs.
    pub kind: &'static str,
    message: String,
}

impl Failure {
    pub fn parse(message: &str) -> Self {
        Self { kind: "parse", message: message.to_owned() }
    }

    /// Names the option that would read this text, where it looks like a list or a file's name.
    pub fn with_hint(mut self, text: &[u8]) -> Self {
        let text = String::from_utf8_lossy(text);
        let is_numbers =
            text.trim().chars().all(|symbol| symbol.is_ascii_digit() || "-, \t".contains(symbol));
        if text.contains('[') || is_numbers && text.trim().contains([',', ' ', '\t']) {
            self.message += " (for lists, see --coefficients and --taps)";
        } else if text.to_lowercase().contains("crc") && text.contains("0x") {
            self.message += " (for CRC constants, see --crc)";
        } else if text.ends_with(".txt") || text.ends_with(".csv") {
            self.message += " (to read a file, use --input)";
        }
        self
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (kind, hint) = match error.kind() {
            ErrorKind::Parse => ("parse", ""),
            ErrorKind::Limit => ("limit", ""),
            ErrorKind::ZeroPolynomial => ("zero-polynomial", ""),
            ErrorKind::Undecided => ("undecided", " (see --primes and --effort)"),
            ErrorKind::Cancelled => ("time-limit", " (see --time-limit)"),
            ErrorKind::Unsupported => ("unsupported", ""),
            ErrorKind::OutOfMemory => ("out-of-memory", ""),
            ErrorKind::BadArgument | ErrorKind::NotPrime => ("bad-argument", ""),
            _ => ("internal", ""),
        };
        Self { kind, message: format!("{error}{hint}") }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self { kind: "input", message: error.to_string() }
    }
}
