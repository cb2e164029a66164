//! Polynomials from arguments, files and standard input.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use fffactor::limits::MAX_TEXT_BYTES;
use fffactor::{Context, Polynomial};

use crate::answer::Failure;
use crate::arguments::Input;
use crate::output::complain;

/// Where a polynomial comes from. Numbers start at 1.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Argument(usize),
    Line(&'a Path, usize),
    File(&'a Path),
    Search,
}

impl Display for Place<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Argument(number) => write!(out, "argument {number}"),
            Self::Line(path, number) => write!(out, "{}, line {number}", Self::File(path)),
            Self::File(path) if path == Path::new("-") => out.write_str("standard input"),
            Self::File(path) => path.display().fmt(out),
            Self::Search => out.write_str("find"),
        }
    }
}

impl Input {
    /// Has `visit` see each polynomial's text, or the reason that a file cannot be read, until it fails.
    pub fn for_each(
        &self,
        mut visit: impl FnMut(Place, Result<&[u8], Failure>) -> io::Result<()>,
    ) -> io::Result<()> {
        for (index, text) in self.polynomials.iter().enumerate() {
            visit(Place::Argument(index + 1), Ok(text.as_encoded_bytes()))?;
        }
        let by_default = (self.polynomials.is_empty() && self.inputs.is_empty()).then_some(Path::new("-"));
        for path in self.inputs.iter().map(|path| path.as_path()).chain(by_default) {
            match Lines::open(path) {
                Ok(lines) => lines.for_each(path, &mut visit)?,
                Err(error) => visit(Place::File(path), Err(error.into()))?,
            }
        }
        Ok(())
    }

    /// Reads a polynomial in the notation that the options name.
    pub fn parse(&self, context: &Context, text: &[u8]) -> Result<Polynomial, Failure> {
        if let Some(order) = self.coefficients {
            return Ok(context.parse_coefficients(text, order)?);
        }
        let Some((notation, width)) = self.crc.zip(self.width) else {
            return context.parse_polynomial(text).map_err(|error| Failure::from(error).with_hint(text));
        };
        let lowercase = String::from_utf8_lossy(text).to_lowercase();
        let constant = lowercase.trim_matches(is_space);
        let has_prefix = ["0x", "0b", "0o"].iter().any(|prefix| constant.starts_with(prefix));
        if !has_prefix
            || constant.len() == 2
            || !constant[2..].chars().all(|digit| digit.is_ascii_hexdigit() || digit == '_')
        {
            return Err(Failure::parse("with --crc, give one number with its prefix, such as 0x04C11DB7"));
        }
        Ok(Polynomial::from_crc(context.field(), context.parse_polynomial(text)?.bits()?, width, notation)?)
    }
}

fn without_comment(line: &[u8]) -> &[u8] {
    line.split(|&byte| byte == b'#').next().unwrap_or(line)
}

/// White space, a byte-order mark where files were joined, or the mark that ends a DOS file.
fn is_space(symbol: char) -> bool {
    symbol.is_whitespace() || matches!(symbol, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

fn is_blank(line: &[u8]) -> bool {
    str::from_utf8(line).is_ok_and(|line| line.chars().all(is_space))
}

/// The lines of a UTF-8 or UTF-16 stream, which end with LF, CRLF or CR. Each is given as soon as it ends.
struct Lines {
    reader: BufReader<Box<dyn Read>>,
    line: Vec<u8>,
    after_return: bool,
}

impl Lines {
    fn open(path: &Path) -> io::Result<Self> {
        let source: Box<dyn Read> = if path == Path::new("-") {
            if io::stdin().is_terminal() {
                complain("reading one polynomial a line; Ctrl-D ends");
            }
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path)?)
        };
        let mut source = BufReader::new(source);
        // UTF-16 with no byte-order mark shows in the zero half of its first character.
        let encoding = match source.fill_buf()? {
            [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] | [0, 0, ..] => {
                return Err(io::Error::other("this is UTF-32 or not text: save it as UTF-8 or UTF-16"));
            }
            [_, 0, ..] => Some(UTF_16LE),
            [0, _, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new().encoding(encoding).utf8_passthru(true).build(source);
        Ok(Self { reader: BufReader::new(Box::new(decoded)), line: Vec::new(), after_return: false })
    }

    /// Has `visit` see each line that holds more than a comment.
    fn for_each(
        mut self,
        path: &Path,
        visit: &mut impl FnMut(Place, Result<&[u8], Failure>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut is_empty = true;
        for number in 1.. {
            match self.next().map(|line| line.map(without_comment)) {
                Ok(Some(text)) if is_blank(text) => {}
                Ok(Some(text)) => {
                    is_empty = false;
                    visit(Place::Line(path, number), Ok(text))?;
                }
                Ok(None) => break,
                Err(error) => return visit(Place::File(path), Err(error.into())),
            }
        }
        if is_empty {
            complain(format_args!("{} holds no polynomial", Place::File(path)));
        }
        Ok(())
    }

    fn next(&mut self) -> io::Result<Option<&[u8]>> {
        self.line.clear();
        loop {
            let bytes = self.reader.fill_buf()?;
            if bytes.is_empty() {
                return Ok((!self.line.is_empty()).then_some(&self.line));
            }
            let start = usize::from(std::mem::take(&mut self.after_return) && bytes[0] == b'\n');
            let end = (start..bytes.len()).find(|&index| matches!(bytes[index], b'\n' | b'\r'));
            self.line.try_reserve(bytes.len())?;
            self.line.extend_from_slice(&bytes[start..end.unwrap_or(bytes.len())]);
            self.after_return = end.is_some_and(|end| bytes[end] == b'\r');
            let used = end.map_or(bytes.len(), |end| end + 1);
            self.reader.consume(used);
            if self.line.len() > MAX_TEXT_BYTES {
                return Err(io::Error::other(format!("a line is over the limit of {MAX_TEXT_BYTES} bytes")));
            }
            if end.is_some() {
                return Ok(Some(&self.line));
            }
        }
    }
}
