//! Lists of coefficients, in an order that the caller names.

use super::evaluate::Evaluator;
use super::lexer::{Token, Token::Symbol, is_space};
use super::parser::Parser;
use super::survey::{Survey, check_size};
use crate::runtime::{Buffer, Result};
use crate::{Context, Polynomial};

/// Which end of a list of coefficients holds the constant term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CoefficientOrder {
    /// The constant term comes first, as in NTL, FLINT and Sage.
    Ascending,
    /// The leading coefficient comes first, as in PARI's `Vec` and MATLAB.
    Descending,
}

impl Context {
    /// Reads a list of elements such as `[1, 0, a + 1]` or `1 0 -1`. Brackets are optional; the entries
    /// are separated by commas or, if there is none, by white space.
    pub fn parse_coefficients(&self, text: impl AsRef<[u8]>, order: CoefficientOrder) -> Result<Polynomial> {
        self.run(|| {
            let (field, list) = (self.field(), unbracketed(Parser::new(text.as_ref(), self.field())?)?);
            let (mut survey, mut len) = (Survey::element(field), 0);
            for_each_entry(list, |entry| {
                entry.at(entry.position(), check_size(field, len as u64))?;
                len += 1;
                entry.sum(&mut survey).map(drop)
            })?;
            if len == 1 {
                list.at(list.position(), survey.finish())?;
            }
            let (mut evaluator, mut index) = (Evaluator::new(field)?, 0);
            let mut words = Buffer::zeroed(field.spec().words_for(len))?;
            for_each_entry(list, |entry| {
                let element = field.ring().export(&evaluator.read(entry)?)?;
                let power = if order == CoefficientOrder::Ascending { index } else { len - 1 - index };
                match field.spec().is_packed() {
                    true => words[power / 64] |= (element.len() as u64) << (power % 64),
                    false => {
                        words[power * field.element_words()..][..element.len()].copy_from_slice(&element)
                    }
                }
                index += 1;
                Ok(())
            })?;
            Ok(Polynomial::from_canonical(field, words))
        })
    }
}

/// Inside the brackets around the whole list, if it has any.
fn unbracketed(parser: Parser) -> Result<Parser> {
    let text = parser.rest();
    let mut depths = text.bytes().scan(0i64, |depth, byte| {
        *depth += i64::from(b"([{".contains(&byte)) - i64::from(b")]}".contains(&byte));
        Some(*depth)
    });
    match text.as_bytes() {
        [b'[', .., b']'] | [b'(', .., b')'] | [b'{', .., b'}']
            if depths.position(|depth| depth == 0) == Some(text.len() - 1) =>
        {
            parser.within(1..text.len() - 1)
        }
        [b'[', ..] => Err(parser.error("the list does not end with this bracket's `]`")),
        _ => Ok(parser),
    }
}

/// Has `read` pass each entry.
fn for_each_entry(mut list: Parser, mut read: impl FnMut(&mut Parser) -> Result<()>) -> Result<()> {
    let text = list.rest();
    // A lone `+` shows a single entry such as `a + 1`.
    if text.contains(',') || text.split(is_space).any(|entry| entry == "+") {
        while list.token != Token::End {
            read(&mut list)?;
            if list.token != Token::End {
                list.expect(Symbol(','))?;
            }
        }
        return Ok(());
    }
    text.split(is_space).filter(|entry| !entry.is_empty()).try_for_each(|entry| {
        let start = entry.as_ptr().addr() - text.as_ptr().addr();
        let mut entry = list.within(start..start + entry.len())?;
        read(&mut entry)?;
        entry.expect(Token::End)
    })
}
