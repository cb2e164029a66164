//! Digits after a letter, which the grammar takes for an exponent that lost its caret.

use super::{Audit, Lexeme};
use crate::api::text::glyphs::is_space;
use crate::api::text::lexer::{Name, Numeral, Token};
use crate::runtime::{Error, Result};

impl<'t> Audit<'t> {
    pub(super) fn note_name(
        &mut self,
        next: Lexeme<'t>,
        name: Name<'t>,
        digits: Option<Numeral>,
    ) -> Result<()> {
        if name == Name::Letter('z') && digits.is_some() && self.parser.dialect.extension_degree.is_some() {
            self.seen.sage_name.get_or_insert(next.spelling);
            return Ok(());
        }
        // Nobody writes x^3 as x1*x2.
        if let Some((last, had_digits)) = self.seen.factor.replace((name, digits.is_some()))
            && last == name
            && (had_digits || digits.is_some())
        {
            return Err(self.index_or_power(if digits.is_some() { next.spelling } else { self.text }));
        }
        let (index, previous) = (digits.and_then(Numeral::word), self.before[2]);
        let low = matches!(index, Some(0 | 1)).then_some(next.spelling);
        if self.is_generator(name) {
            // Tables of Reed-Solomon codes do have α^0 and α^1.
            self.seen.low_generator = self.seen.low_generator.or(low.filter(|low| low.is_ascii()));
            return Ok(());
        }
        self.note_number_like(next);
        let (seen, has_coefficient) = (&mut self.seen, previous.is_decimal() && next.gap.is_empty());
        seen.variable.get_or_insert(name);
        seen.low_variable = seen.low_variable.or(low);
        seen.terse_degree = seen.terse_degree.max(index.or(has_coefficient.then_some(1)));
        seen.has_bare_term |= previous.is_sign() || previous.token == Token::End;
        seen.occurrences += 1;
        // A constant before x1 shows an ascending polynomial.
        let is_in_sequence =
            seen.numbered + 1 == seen.occurrences && (seen.numbered > 0 || seen.sign_gap.is_none());
        seen.numbered += u64::from(is_in_sequence && index == Some(seen.occurrences));
        Ok(())
    }

    fn index_or_power(&self, part: &'t str) -> Error {
        let indexed =
            ("a variable with an index", "use one letter with no digits, as a polynomial has one variable");
        self.either(part, [indexed, ("a power that lost its caret", "write `^` before each exponent")])
    }

    pub(super) fn conclude_indices(&self) -> Result<()> {
        let seen = &self.seen;
        let is_linear_form = seen.numbered > 1 && seen.numbered == seen.occurrences;
        let low_variable = seen.low_variable.filter(|_| seen.variable_has_caret || is_linear_form);
        if let Some(name) = low_variable.or(seen.low_generator.filter(|_| seen.has_caret)) {
            return Err(self.index_or_power(name));
        }
        if let Some(Name::Indexed(letter, index @ 2..)) = seen.variable
            && letter != 'z'
            && !seen.has_caret
            && !self.text.contains("Z(")
        {
            let lowered = ("an exponent that was lowered", &*format!("write {letter}^{index}"));
            return Err(self.either(self.text, [("in a variable with an index", "call it x"), lowered]));
        }
        // Sage writes `*` and `^`, and starts with the variable.
        if let (Some(name), Some(Name::Letter('z'))) = (seen.sage_name, seen.variable)
            && !seen.has_caret
            && !self.text.contains('*')
            && self.text.split(['+', '-']).next().is_none_or(|first| first.trim_matches(is_space) != "z")
        {
            let power = ("a power of the variable z", "write its `^`");
            return Err(self.either(name, [("Sage's generator", "write `a`"), power]));
        }
        Ok(())
    }
}
