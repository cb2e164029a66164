//! Text in and out.
//!
//! `lexer` and `grammar` know the notation, and hand each operation to an `Algebra`: `integers` for
//! exponents and field orders; for a polynomial first `survey`, which finds mistakes and bounds the
//! degree without any arithmetic, and then `evaluate`.

mod crc;
mod evaluate;
mod field;
mod grammar;
mod integers;
mod lexer;
mod list;
mod parser;
mod print;
mod survey;

pub use crc::CrcNotation;
pub use list::CoefficientOrder;

use self::evaluate::Evaluator;
use self::lexer::Token;
use self::parser::Parser;
use self::survey::Survey;
use super::{Context, Field, Polynomial};
use crate::poly::Poly;
use crate::runtime::{Error, ErrorKind, Result};

impl Context {
    /// Reads a polynomial in any one-letter variable, from UTF-8 text. In an extension field, `a` is
    /// the root of the modulus.
    ///
    /// Fails with [`ErrorKind::Parse`] or [`ErrorKind::Limit`], and a [position](Error::position).
    ///
    /// ```
    /// let gf7 = fffactor::Context::parse("GF(7)", 0)?;
    /// assert_eq!(gf7.parse_polynomial("f(t) = 3t² + t − 1")?.to_string(), "3*x^2 + x + 6");
    /// assert_eq!(gf7.parse_polynomial("x^2 + y").unwrap_err().position(), Some(6));
    /// # Ok::<(), fffactor::Error>(())
    /// ```
    pub fn parse_polynomial(&self, text: impl AsRef<[u8]>) -> Result<Polynomial> {
        self.run(|| self.field().export(&read_whole(self.field(), text.as_ref(), Survey::polynomial)?))
    }

    /// Reads one element, such as `-1` or `a^2 + 1`, into its words.
    pub fn parse_element(&self, text: impl AsRef<[u8]>) -> Result<Vec<u64>> {
        self.run(|| self.field().export_element(&read_whole(self.field(), text.as_ref(), Survey::element)?))
    }
}

/// The value of a text that holds one expression, perhaps after a label such as `f(t) =`.
fn read_whole<'f>(field: &'f Field, text: &[u8], survey: fn(&'f Field) -> Survey<'f>) -> Result<Poly> {
    let (mut parser, mut survey) = (Parser::new(text, field)?, survey(field));
    let start = parser.position();
    if let Some(label) = parser.label()? {
        survey.note_label(label).map_err(|error| parser.locate(error, start))?;
    }
    let mut ahead = parser;
    ahead.sum(&mut survey)?;
    ahead.expect(Token::End)?;
    survey.finish().map_err(|error| parser.locate(error, parser.position()))?;
    Evaluator::new(field)?.read(&mut parser)
}

/// A mistake in the text. The parser adds its position.
fn mistake(cause: impl Into<std::borrow::Cow<'static, str>>) -> Error {
    Error::new(ErrorKind::Parse, cause)
}

/// A piece of the text, cut short for a message.
fn excerpt(text: &str) -> String {
    text.char_indices().nth(24).map_or_else(|| text.to_owned(), |(end, _)| format!("{}...", &text[..end]))
}
