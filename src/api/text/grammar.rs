//! The grammar of expressions, by recursive descent to a bounded depth.
//!
//! ```text
//! sum      = ["+"] product {("+" | "-") product}
//! product  = power {["*" | "/"] power}
//! power    = ["-"] atom ["^" exponent | superscript]
//! atom     = number | letter | "Mod(" sum "," sum ")" | "(" sum ")" | "{" sum "}"
//! exponent = power, over the integers
//! ```

use num_bigint::BigInt;

use super::integers::{Exponent, Integers};
use super::lexer::{Numeral, Token, Token::Symbol};
use super::parser::{LIST, Parser};
use super::{excerpt, mistake};
use crate::runtime::{Result, TryPush};

/// What the operations in a text are done in.
pub trait Algebra {
    type Value;
    /// A sum of two terms or more, while it grows.
    type Sum;

    fn number(&mut self, numeral: Numeral) -> Result<Self::Value>;
    fn letter(&mut self, letter: char) -> Result<Self::Value>;
    /// PARI's `Mod(value, modulus)`.
    fn residue(&mut self, value: &BigInt, modulus: &BigInt) -> Result<Self::Value>;
    fn negate(&mut self, value: Self::Value) -> Result<Self::Value>;
    fn multiply(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value>;
    fn divide(&mut self, left: Self::Value, right: Self::Value) -> Result<Self::Value>;
    fn power(&mut self, base: Self::Value, exponent: &Exponent) -> Result<Self::Value>;
    fn start_sum(&mut self, first: Self::Value) -> Result<Self::Sum>;
    fn add(&mut self, sum: &mut Self::Sum, term: Self::Value) -> Result<()>;
    fn end_sum(&mut self, sum: Self::Sum) -> Self::Value;
}

impl<'t> Parser<'t> {
    /// Passes a label such as `f =` or `f(t) =`, and returns its name and its variable.
    pub fn label(&mut self) -> Result<Option<(Token<'t>, Option<char>)>> {
        let (mut ahead, name, mut variable) = (*self, self.token, None);
        if !matches!(name, Token::Letter(..) | Token::Word(_)) {
            return Ok(None);
        }
        ahead.advance()?;
        if ahead.accept(Symbol('('))? {
            let Token::Letter(letter, None) = ahead.token else { return Ok(None) };
            variable = Some(letter);
            ahead.advance()?;
            if !ahead.accept(Symbol(')'))? {
                return Ok(None);
            }
        }
        Ok(ahead.accept(Symbol('='))?.then(|| {
            *self = ahead;
            (name, variable)
        }))
    }

    pub fn sum<A: Algebra>(&mut self, algebra: &mut A) -> Result<A::Value> {
        self.accept(Symbol('+'))?;
        let start = self.position();
        let first = self.product(algebra)?;
        if !matches!(self.token, Symbol('+' | '-')) {
            return Ok(first);
        }
        let mut sum = self.at(start, algebra.start_sum(first))?;
        while let Symbol(sign @ ('+' | '-')) = self.token {
            self.advance()?;
            let start = self.position();
            let term = self.product(algebra)?;
            let term = if sign == '-' { algebra.negate(term) } else { Ok(term) };
            self.at(start, term.and_then(|term| algebra.add(&mut sum, term)))?;
        }
        Ok(algebra.end_sum(sum))
    }

    /// Multiplies in a balanced tree, so that a long product takes nearly linear time.
    fn product<A: Algebra>(&mut self, algebra: &mut A) -> Result<A::Value> {
        // `last` and the `earlier` partial products have as many factors as the bits of `count` say.
        let (mut earlier, mut count, mut operator, start) = (Vec::new(), 1usize, '*', self.position());
        let mut last = self.power(algebra)?;
        loop {
            let at = self.position();
            let next = self.product_operator(operator)?;
            if next != Some('*') {
                let whole =
                    earlier.drain(..).rev().try_fold(last, |right, left| algebra.multiply(left, right));
                (last, count) = (self.at(start, whole)?, 1);
            }
            let Some(next) = next else { return Ok(last) };
            operator = next;
            let factor = self.power(algebra)?;
            if operator == '/' {
                last = self.at(at, algebra.divide(last, factor))?;
                continue;
            }
            earlier.try_push(std::mem::replace(&mut last, factor))?;
            count += 1;
            let equals = earlier.drain(earlier.len() - count.trailing_zeros() as usize..);
            last = self.at(at, equals.rev().try_fold(last, |right, left| algebra.multiply(left, right)))?;
        }
    }

    /// Passes `*` or `/`, or finds that a `*` is implied.
    fn product_operator(&mut self, previous: char) -> Result<Option<char>> {
        match self.token {
            Symbol(operator @ ('*' | '/')) => self.advance().map(|()| Some(operator)),
            Token::Number(_) => Err(self.error("an operator is missing before this number")),
            Token::Letter(..) | Symbol('(' | '{') if self.after_line_break => {
                Err(self.error("an operator is missing between the lines"))
            }
            Token::Letter(..) | Symbol('(' | '{') if previous == '/' => {
                Err(self.error("this may or may not be part of the divisor: add `*` or parentheses"))
            }
            Token::Letter(..) | Symbol('(' | '{') => Ok(Some('*')),
            _ => Ok(None),
        }
    }

    fn power<A: Algebra>(&mut self, algebra: &mut A) -> Result<A::Value> {
        let is_negative = self.accept(Symbol('-'))?;
        let start = self.position();
        let (mut value, lost_caret) = self.atom(algebra)?;
        let at = if lost_caret.is_some() { start } else { self.position() };
        let exponent = match (lost_caret, self.exponent()?) {
            (Some(_), Some(_)) => {
                return self
                    .at(start, Err(mistake("digits after a letter are its exponent, and this has two")));
            }
            (Some(digits), None) => Some(self.at(at, Exponent::of(digits))?),
            (None, exponent) => exponent,
        };
        if let Some(exponent) = exponent {
            value = self.at(at, algebra.power(value, &exponent))?;
        }
        if is_negative { self.at(start, algebra.negate(value)) } else { Ok(value) }
    }

    fn exponent(&mut self) -> Result<Option<Exponent>> {
        let (start, is_negative) = (self.position(), self.accept(Symbol('⁻'))?);
        if let Token::Superscript(digits) = self.token {
            let exponent = self.at(start, Exponent::of(digits))?;
            return self.advance().map(|()| Some(if is_negative { exponent.negated() } else { exponent }));
        }
        if is_negative {
            return Err(self.unexpected("superscript digits"));
        }
        if !self.accept(Symbol('^'))? {
            return Ok(None);
        }
        let mut ahead = *self;
        if let Token::Number(digits) = self.token {
            ahead.advance()?;
            if !matches!(ahead.token, Symbol('^' | '⁻') | Token::Superscript(_)) {
                let exponent = self.at(self.position(), Exponent::of(digits))?;
                *self = ahead;
                return Ok(Some(exponent));
            }
        }
        let exponent = self.nested(|parser| parser.power(&mut Integers))?;
        self.at(start, exponent.value()).map(|exponent| Some(Exponent::from(exponent)))
    }

    /// An operand, and the digits after a letter whose caret was lost.
    fn atom<A: Algebra>(&mut self, algebra: &mut A) -> Result<(A::Value, Option<Numeral<'t>>)> {
        let (start, mut lost_caret) = (self.position(), None);
        let value = match (self.token, self.extension_degree) {
            (Token::Number(numeral), _) => algebra.number(numeral),
            (Token::Letter('z', Some(index)), Some(degree)) if index.word() != Some(degree as u64) => {
                Err(mistake(format!(
                    "this field's generator is `a` or `z{degree}`, not `z{}`",
                    excerpt(index.text)
                )))
            }
            (Token::Letter('z', Some(_)), Some(_)) => algebra.letter('a'),
            (Token::Letter(letter, digits), _) => {
                lost_caret = digits;
                algebra.letter(letter)
            }
            (Token::Word("Mod"), _) => {
                let (value, modulus) = self.nested(Self::residue)?;
                return Ok((self.at(start, algebra.residue(&value, &modulus))?, None));
            }
            (Symbol(open @ ('(' | '{')), _) => {
                let value = self.nested(|parser| parser.advance().and_then(|()| parser.sum(algebra)))?;
                return self.expect(Symbol(if open == '(' { ')' } else { '}' })).map(|()| (value, None));
            }
            (Symbol('['), _) => Err(mistake(LIST)),
            _ => Err(self.unexpected("a term")),
        };
        let value = self.at(start, value)?;
        self.advance().map(|()| (value, lost_caret))
    }

    /// The two integers of `Mod(value, modulus)`.
    fn residue(&mut self) -> Result<(BigInt, BigInt)> {
        self.advance()?;
        let mut argument = |opening| {
            self.expect(Symbol(opening))?;
            let (start, integer) = (self.position(), self.sum(&mut Integers)?);
            self.at(start, integer.value())
        };
        let arguments = (argument('(')?, argument(',')?);
        self.expect(Symbol(')')).map(|()| arguments)
    }
}
