//! A place in a text: the next token, the depth of nesting, and errors that say where.

use std::ops::Range;

use super::lexer::{self, Token, Token::Symbol};
use super::{excerpt, mistake};
use crate::Field;
use crate::limits::{MAX_TEXT_BYTES, MAX_TEXT_NESTING};
use crate::runtime::{Error, ErrorKind, Result, job};

pub const LIST: &str = "a list of coefficients needs its order named, ascending or descending, since systems \
                    differ; or write terms, as in x^3 + x + 1";

/// A place in a text. A copy reads ahead.
#[derive(Clone, Copy)]
pub struct Parser<'t> {
    text: &'t str,
    /// The next token, and where it starts and ends.
    pub token: Token<'t>,
    start: usize,
    end: usize,
    /// Where reading stops.
    limit: usize,
    pub after_line_break: bool,
    depth: usize,
    /// k in GF(p^k), where Sage's `z<k>` is another name for `a`.
    pub extension_degree: Option<usize>,
}

impl<'t> Parser<'t> {
    /// At the first token of an expression over `field`.
    pub fn new(text: &'t [u8], field: &Field) -> Result<Self> {
        let mut parser = Self::before(text)?;
        parser.extension_degree = (!field.spec().modulus.is_empty()).then(|| field.degree());
        parser.advance().map(|()| parser)
    }

    /// Before the first token, and inside any marks around the whole text.
    pub fn before(bytes: &'t [u8]) -> Result<Self> {
        if bytes.len() > MAX_TEXT_BYTES {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("the text is over the limit of {MAX_TEXT_BYTES} bytes"),
            ));
        }
        let text = str::from_utf8(bytes)
            .unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |run| run.valid()));
        let Range { start, end: limit } = unwrapped(text);
        let (token, extension_degree) = (Token::End, None);
        let parser = Self {
            text,
            token,
            start,
            end: start,
            limit,
            after_line_break: false,
            depth: 0,
            extension_degree,
        };
        match bytes.get(text.len()) {
            Some(byte) => {
                Err(parser.locate(mistake(format!("the byte 0x{byte:02X} is not valid UTF-8")), text.len()))
            }
            None if start == limit => Err(parser.error("the text is empty")),
            None => Ok(parser),
        }
    }

    /// The next token's offset in bytes.
    pub fn position(&self) -> usize {
        self.start
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'t str {
        &self.text[self.start..self.limit]
    }

    /// At the first token in a range of [`rest`](Self::rest), and ending with that range.
    pub fn within(mut self, range: Range<usize>) -> Result<Self> {
        (self.end, self.limit) = (self.start + range.start, self.start + range.end);
        self.advance().map(|()| self)
    }

    pub fn advance(&mut self) -> Result<()> {
        let rest = lexer::skip_space(&self.text[self.end..self.limit]);
        self.start = self.limit - rest.len();
        self.after_line_break = self.text[self.end..self.start].contains(['\n', '\r']);
        let (token, len) = self.at(self.start, lexer::token(rest))?;
        (self.token, self.end) = (token, self.start + len);
        job::checkpoint(len)
    }

    /// Passes the next token if it is this one.
    pub fn accept(&mut self, token: Token) -> Result<bool> {
        if self.token == token { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, token: Token) -> Result<()> {
        match (self.accept(token)?, token) {
            (true, _) => Ok(()),
            (false, Symbol(symbol)) => Err(self.unexpected(&format!("`{symbol}`"))),
            (false, _) => Err(self.unexpected("an operator or the end")),
        }
    }

    /// Adds a line and a column to an error that the text at `offset` caused.
    #[cold]
    pub fn locate(&self, error: Error, offset: usize) -> Error {
        if error.position().is_some() || !matches!(error.kind(), ErrorKind::Parse | ErrorKind::Limit) {
            return error;
        }
        let lines = self.text[..offset].trim_start_matches('\u{feff}').split('\n');
        let place = match lines.fold((0, ""), |(number, _), line| (number + 1, line)) {
            (1, line) => format!("column {}", line.chars().count() + 1),
            (number, line) => format!("line {number}, column {}", line.chars().count() + 1),
        };
        Error::new(error.kind(), format!("{place}: {error}")).with_position(offset)
    }

    /// [`locate`](Self::locate) for a result.
    pub fn at<T>(&self, offset: usize, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.locate(error, offset))
    }

    /// A mistake at the next token.
    #[cold]
    pub fn error(&self, cause: impl Into<std::borrow::Cow<'static, str>>) -> Error {
        self.locate(mistake(cause), self.start)
    }

    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Error {
        let found = excerpt(&self.text[self.start..self.end]);
        self.error(match self.token {
            Token::End => format!("expected {wanted}, but the text ends"),
            Token::Word(_) => format!("unknown name `{found}`: a variable is one letter"),
            Symbol('=') => "unexpected `=`: give a polynomial, not an equation".to_owned(),
            Symbol(',') => format!("expected {wanted}, not `,`: {LIST}"),
            _ => format!("expected {wanted}, not `{found}`"),
        })
    }

    /// Runs `body` one level deeper.
    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_TEXT_NESTING {
            let message = format!("the nesting is over the limit of {MAX_TEXT_NESTING} levels");
            return self.at(self.start, Err(Error::new(ErrorKind::Limit, message)));
        }
        self.depth += 1;
        body(self).inspect(|_| self.depth -= 1)
    }
}

/// The part of `text` inside white space, LaTeX's delimiters and a closing semicolon or full stop.
fn unwrapped(text: &str) -> Range<usize> {
    let (mut start, mut inner) = (0, text);
    for (opening, closing) in [
        ("", ""),
        ("", ";"),
        ("", "."),
        ("$", "$"),
        ("$", "$"),
        ("\\(", "\\)"),
        ("\\[", "\\]"),
        ("", ";"),
        ("", "."),
    ] {
        if let Some(stripped) = inner.strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing)) {
            let trimmed = stripped.trim_start_matches(lexer::is_space);
            start += opening.len() + stripped.len() - trimmed.len();
            inner = trimmed.trim_end_matches(lexer::is_space);
        }
    }
    start..start + inner.len()
}
