//! Text that the grammar accepts, but whose writer may well have meant something else.
//!
//! The grammar is lenient: it lets a `*` and a `^` go unwritten. Each rule here names one other thing that
//! looks the same, and refuses the text with both readings and the way to write each.

mod indices;
mod layout;
mod numbers;

use super::excerpt;
use super::glyphs::{fold, is_space};
use super::lexer::{Name, Token, Token::Symbol};
use super::parser::Parser;
use crate::runtime::{Error, Result};

/// A token in its place.
#[derive(Clone, Copy)]
struct Lexeme<'t> {
    token: Token<'t>,
    spelling: &'t str,
    /// What stands before it.
    gap: &'t str,
}

impl Lexeme<'_> {
    fn ends_operand(&self) -> bool {
        matches!(self.token, Token::Number(_) | Token::Name(..) | Token::Superscript(_) | Symbol(')' | '}'))
    }

    fn starts_operand(&self) -> bool {
        matches!(self.token, Token::Name(..) | Symbol('(' | '{'))
    }

    fn starts_exponent(&self) -> bool {
        matches!(self.token, Symbol('^' | '⁻') | Token::Superscript(_))
    }

    fn is_sign(&self) -> bool {
        matches!(self.token, Symbol('+' | '-' | '⊕'))
    }

    fn is_decimal(&self) -> bool {
        matches!(self.token, Token::Number(numeral) if !numeral.has_prefix())
    }

    /// The columns of the gap.
    fn gap_width(&self) -> usize {
        self.gap
            .chars()
            .filter(|glyph| glyph.is_whitespace())
            .map(|glyph| if glyph == '\t' { 8 } else { 1 })
            .sum()
    }
}

/// A rule's suspicion, which the rest of the text may lift or confirm.
type Suspect<'t> = Option<&'t str>;

/// One pass over the tokens of an expression.
struct Audit<'t> {
    parser: Parser<'t>,
    text: &'t str,
    /// The three tokens before the one at hand, the nearest last. `End` stands for none.
    before: [Lexeme<'t>; 3],
    seen: Evidence<'t>,
}

/// What the tokens so far have shown, for the rules that need the whole text.
#[derive(Default)]
struct Evidence<'t> {
    /// The first name that is not the generator's.
    variable: Option<Name<'t>>,
    has_caret: bool,
    variable_has_caret: bool,
    /// Whether the variable starts a term, so that the writer leaves out coefficients of 1.
    has_bare_term: bool,

    /// The first run of letters and digits that could be a number, and whether the variable is in any other.
    number_like: Suspect<'t>,
    has_plain_variable: bool,
    /// The first number that ends with a letter, and that letter.
    suffixed: Option<(&'t str, char)>,
    /// The whole term like `0x2` with the least exponent, and that exponent.
    zero_term: Option<(&'t str, u64)>,
    /// The highest exponent of the variable, if it has lost a caret or a coefficient's `*`.
    terse_degree: Option<u64>,

    /// The last name among the factors of the current product, and whether it had digits.
    factor: Option<(Name<'t>, bool)>,
    /// The first `a0` or `a1`, and the first `x0` or `x1`.
    low_generator: Suspect<'t>,
    low_variable: Suspect<'t>,
    /// How often the variable occurs, and how many of the first times it is x1, x2, x3 and so on.
    occurrences: u64,
    numbered: u64,
    /// Sage's `z2`.
    sage_name: Suspect<'t>,

    /// The widest gap beside a `+` or a `-`.
    sign_gap: Option<usize>,
    /// The widest gap that stands for a `*`, and the first after a 1 that could end a polynomial.
    wide_product: Option<(&'t str, usize)>,
    unit_product: Suspect<'t>,
    /// A `(4)` that starts the text, and whether any other term starts with a parenthesis.
    leading_tag: Suspect<'t>,
    has_bracketed_term: bool,
}

/// Refuses the expression at the parser's place, which reaches to its end, if it has a second reading.
pub fn check(parser: Parser) -> Result<()> {
    let (text, none) =
        (parser.rest().trim_end_matches(is_space), Lexeme { token: Token::End, spelling: "", gap: "" });
    let mut audit = Audit { parser, text, before: [none; 3], seen: Evidence::default() };
    audit.check_lone_number()?;
    loop {
        let parser = &audit.parser;
        let lexeme = Lexeme { token: parser.token, spelling: parser.spelling(), gap: parser.gap() };
        audit.visit(lexeme)?;
        if lexeme.token == Token::End {
            return audit
                .conclude_numbers()
                .and_then(|()| audit.conclude_indices())
                .and_then(|()| audit.conclude_layout());
        }
        audit.before = [audit.before[1], audit.before[2], lexeme];
        match audit.parser.advance() {
            // The grammar reports it, after any earlier mistake.
            Err(error) if error.position().is_some() => return Ok(()),
            outcome => outcome?,
        }
    }
}

impl<'t> Audit<'t> {
    /// Each reading is what the text may be, and how to write that.
    fn either(&self, part: &'t str, [first, second]: [(&str, &str); 2]) -> Error {
        let cause = format!(
            "`{}` may be {} or {}: for the first, {}; for the second, {}",
            excerpt(part),
            first.0,
            second.0,
            first.1,
            second.1
        );
        self.parser.error_in(part, cause)
    }

    /// The text from the start of one part to the end of another.
    fn span(&self, first: &'t str, last: &'t str) -> &'t str {
        let origin = self.parser.offset_of(self.text);
        &self.text[self.parser.offset_of(first) - origin..self.parser.offset_of(last) + last.len() - origin]
    }

    fn is_generator(&self, name: Name) -> bool {
        self.parser
            .dialect
            .field
            .is_some_and(|field| field.level_of(name).is_some() || field.tower_alias(name).is_some())
    }

    /// Whether the token at hand is followed by one of these symbols, or by the end.
    fn is_followed_by(&self, symbols: &str) -> bool {
        self.parser
            .after()
            .trim_start_matches(is_space)
            .chars()
            .next()
            .is_none_or(|next| symbols.contains(fold(next)))
    }

    fn visit(&mut self, next: Lexeme<'t>) -> Result<()> {
        self.check_soft_hyphen(next)?;
        self.note_gap(next)?;
        match next.token {
            Token::Number(numeral) => self.note_number(next, numeral),
            Token::Name(name, digits) => self.note_name(next, name, digits)?,
            Symbol('^') => self.check_exclusive_or(next)?,
            Symbol('*') => self.check_hexadecimal_prefix(next)?,
            Symbol(')') => self.note_parenthesis(next)?,
            Symbol('{') => self.check_braced_byte()?,
            _ => {}
        }
        if next.starts_exponent() {
            let is_on_variable =
                matches!(self.before[2].token, Token::Name(name, _) if !self.is_generator(name));
            (self.seen.has_caret, self.seen.variable_has_caret) =
                (true, self.seen.variable_has_caret || is_on_variable);
        }
        if next.is_sign() || matches!(next.token, Symbol('(' | ')' | ',' | '/')) {
            self.seen.factor = None;
        }
        Ok(())
    }
}
