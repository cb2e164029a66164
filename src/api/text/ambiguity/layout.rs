//! What a page or a table puts beside a polynomial, which the grammar would take for a factor.

use super::{Audit, Lexeme};
use crate::api::text::excerpt;
use crate::api::text::glyphs::{SOFT_HYPHEN, is_space};
use crate::api::text::lexer::{Name, Token, Token::Symbol};
use crate::runtime::{Error, Result};

impl<'t> Audit<'t> {
    /// A PDF's minus sign can come out as a soft hyphen.
    pub(super) fn check_soft_hyphen(&self, next: Lexeme<'t>) -> Result<()> {
        let previous = self.before[2];
        let is_open = previous.token == Token::End && !self.parser.dialect.is_binary()
            || previous.ends_operand() && next.starts_operand();
        if !is_open || !next.gap.contains(SOFT_HYPHEN) {
            return Ok(());
        }
        let cause = "a soft hyphen (U+00AD) may be a minus sign or a place to break the line: write `-`, or delete it";
        Err(self.parser.error_in(next.gap, cause))
    }

    /// A wide gap may part two cells of a table, and so may the one in `x^2+1 x^3+1`.
    pub(super) fn note_gap(&mut self, next: Lexeme<'t>) -> Result<()> {
        let [_, earlier, previous] = self.before;
        if next.is_sign() && previous.ends_operand() || previous.is_sign() && earlier.ends_operand() {
            self.seen.sign_gap = self.seen.sign_gap.max(Some(next.gap_width()));
            self.seen.has_bracketed_term |= next.token == Symbol('(');
        }
        let is_product = previous.ends_operand() && next.starts_operand();
        if !is_product || next.gap.is_empty() || next.gap.contains(['\n', '\r']) {
            return Ok(());
        }
        let (part, width) = (self.span(previous.spelling, next.spelling), next.gap_width());
        if next.gap.contains('\t') {
            return Err(self.cells_or_product(part));
        }
        if width == 1 && previous.spelling == "1" && earlier.is_sign() {
            self.seen.unit_product.get_or_insert(part);
        }
        if previous.token != Symbol(')') && width > self.seen.wide_product.map_or(1, |widest| widest.1) {
            self.seen.wide_product = Some((part, width));
        }
        Ok(())
    }

    fn cells_or_product(&self, part: &'t str) -> Error {
        self.either(part, [("two items side by side", "give each alone"), ("a product", "write `*`")])
    }

    /// A number in parentheses may be an equation's, an index or an argument.
    pub(super) fn note_parenthesis(&mut self, closing: Lexeme<'t>) -> Result<()> {
        let [operand, opening, number] = self.before;
        if opening.token != Symbol('(') || !number.is_decimal() {
            return Ok(());
        }
        let tag = self.span(opening.spelling, closing.spelling);
        let after = self.parser.after();
        if operand.token == Token::End && number.spelling != "1" && after.starts_with(is_space) {
            self.seen.leading_tag =
                after.trim_start_matches(is_space).starts_with(char::is_alphanumeric).then_some(tag);
        }
        match operand.token {
            Token::Name(Name::Letter('Z'), None) if opening.gap.is_empty() => Ok(()),
            // Horner's form ends so: 1 + x(2 + x(3)).
            Token::Name(..) if after.trim_start_matches(is_space).starts_with(')') => Ok(()),
            Token::Name(name, None) if opening.gap.is_empty() => {
                let factor = ("a product", &*format!("write {name}*{}", excerpt(number.spelling)));
                let power = ("a power", &*format!("write {name}^{}", excerpt(number.spelling)));
                Err(self.either(self.span(operand.spelling, tag), [power, factor]))
            }
            _ if operand.ends_operand()
                && self.is_followed_by("")
                && (!opening.gap.is_empty() || operand.is_decimal()) =>
            {
                Err(self.tag_or_factor(tag))
            }
            _ => Ok(()),
        }
    }

    fn tag_or_factor(&self, tag: &'t str) -> Error {
        self.either(tag, [("the number of an equation", "leave it out"), ("a factor", "write `*` beside it")])
    }

    pub(super) fn conclude_layout(&self) -> Result<()> {
        let seen = &self.seen;
        let Some(sign_gap) = seen.sign_gap else { return Ok(()) };
        let wide = seen.wide_product.filter(|&(_, width)| width > sign_gap).map(|(part, _)| part);
        if let Some(part) = wide.or(seen.unit_product.filter(|_| sign_gap == 0 && seen.has_bare_term)) {
            return Err(self.cells_or_product(part));
        }
        seen.leading_tag
            .filter(|_| !seen.has_bracketed_term)
            .map_or(Ok(()), |tag| Err(self.tag_or_factor(tag)))
    }
}
