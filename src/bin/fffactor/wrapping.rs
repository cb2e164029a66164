//! Whether a line, or an argument, goes on with the polynomial before it.

use std::ops::RangeInclusive;

use fffactor::Context;

use crate::comments::is_space;
use crate::notation::Notation;

const PLUS: [char; 3] = ['+', '⊕', '＋'];
const MINUS: [char; 3] = ['-', '−', '–'];
const TIMES: [char; 3] = ['*', '·', '×'];

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Relation {
    Separate,
    /// A program could have meant two polynomials, and a person one.
    Doubtful,
    Continues,
    /// The first line holds the exponents of the second, as Maple and SymPy draw them.
    Exponents,
}

/// The lines of one polynomial so far.
pub struct Paragraph {
    pub text: Vec<u8>,
    /// The length of its first line, and where its last one starts.
    first_len: usize,
    last_start: usize,
    open_brackets: isize,
}

impl Paragraph {
    pub fn new(line: &[u8]) -> Self {
        Self { text: line.to_vec(), first_len: line.len(), last_start: 0, open_brackets: open_brackets(line) }
    }

    /// GAP breaks a line anywhere, with a backslash.
    pub fn push(&mut self, line: &[u8]) {
        if self.text.pop_if(|last| *last == b'\\').is_none() {
            self.text.push(b' ');
        }
        self.last_start = self.text.len();
        self.text.extend_from_slice(line);
        self.open_brackets += open_brackets(line);
    }

    pub fn relation(&self, next: &[u8], notation: Notation, context: &Context) -> Relation {
        let (Ok(first), Ok(last), Ok(next)) = (
            str::from_utf8(&self.text[..self.first_len]),
            str::from_utf8(&self.text[self.last_start..]),
            str::from_utf8(next),
        ) else {
            return Relation::Separate;
        };
        let continues_if = |condition| if condition { Relation::Continues } else { Relation::Separate };
        let start = next.trim_start_matches(is_space);
        match notation {
            _ if last.ends_with('\\') => Relation::Continues,
            Notation::Terms if are_exponents(last, next) => Relation::Exponents,
            Notation::Terms => self.relation_of_terms(first, last, next, context),
            _ => continues_if(self.open_brackets > 0 && !start.starts_with(['[', '(', '{'])),
        }
    }

    fn relation_of_terms(&self, first: &str, last: &str, next: &str, context: &Context) -> Relation {
        let indent = |line: &str| line.chars().take_while(|symbol| symbol.is_whitespace()).count();
        let is_indented = indent(next) > indent(first);
        let (first, last, next) =
            (first.trim_matches(is_space), last.trim_matches(is_space), next.trim_matches(is_space));
        let is_sign = |symbol| PLUS.contains(&symbol) || MINUS.contains(&symbol);
        let is_spaced =
            |line: &str| line.strip_prefix(is_sign).is_some_and(|rest| rest.starts_with(is_space));
        let is_open =
            last.ends_with(|symbol| is_sign(symbol) || TIMES.contains(&symbol) || "(=".contains(symbol));
        let fits = || have_separate_degrees(context, last.trim_end_matches(is_sign), next);

        let continues = if self.open_brackets > 0 {
            is_open || is_indented || next.starts_with(|symbol| is_sign(symbol) || symbol == ')')
        } else if is_open {
            // A lone term before the operator is more likely a slip.
            let is_sum = last.trim_end_matches(is_sign).trim_start_matches(is_sign).contains(is_sign)
                || self.last_start > 0;
            is_indented || !last.ends_with(is_sign) || is_sum && fits()
        } else if next.starts_with(PLUS) {
            // Some programs print every sign, the first one too.
            let signs_all = first.starts_with(PLUS) || first.starts_with(MINUS) && !is_spaced(next);
            !signs_all && (is_indented || is_spaced(next) || fits())
        } else if next.starts_with(MINUS) {
            !is_spaced(first)
                && (is_indented && is_spaced(next) || (is_indented || is_spaced(next)) && fits())
        } else {
            next.starts_with(TIMES) && !first.starts_with(TIMES)
        };
        match continues {
            true => Relation::Continues,
            false if is_open || self.open_brackets > 0 => Relation::Doubtful,
            false if next.starts_with(is_sign) && !first.starts_with(PLUS) && fits() => Relation::Doubtful,
            false => Relation::Separate,
        }
    }
}

fn open_brackets(line: &[u8]) -> isize {
    line.iter().map(|byte| isize::from(b"([{".contains(byte)) - isize::from(b")]}".contains(byte))).sum()
}

/// Whether `above` has only numbers, each over the gap that follows a letter or a bracket in `below`.
fn are_exponents(above: &str, below: &str) -> bool {
    if !above.starts_with(' ') || !above.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit()) {
        return false;
    }
    let below: Vec<char> = below.chars().collect();
    above.as_bytes().windows(2).enumerate().filter(|(_, pair)| pair[1] != b' ').all(|(index, pair)| {
        let follows_base = below.get(index).is_some_and(|&base| base.is_alphabetic() || base == ')');
        below.get(index + 1).is_none_or(|&under| under == ' ') && (pair[0] != b' ' || follows_base)
    })
}

/// Whether all the terms of one text are above all those of the other, as in two parts of one sum.
fn have_separate_degrees(context: &Context, first: &str, second: &str) -> bool {
    let exponents = |text: &str| -> Option<RangeInclusive<usize>> {
        let f = context.parse_polynomial(text).ok()?;
        Some(
            f.coefficients().position(|coefficient| coefficient.iter().any(|&word| word != 0))?
                ..=f.degree()?,
        )
    };
    let both = exponents(first).and_then(|first| Some((first, exponents(second)?)));
    both.is_some_and(|(first, second)| first.end() < second.start() || second.end() < first.start())
}

/// Whether the shell may have cut one polynomial into these two arguments, as it does `x^2 -1`.
pub fn may_be_cut(context: &Context, first: &str, second: &str) -> bool {
    let is_unquoted = !first.contains(' ') && !second.contains(' ');
    is_unquoted
        && (second.starts_with('+')
            || second.starts_with('-') && have_separate_degrees(context, first, second))
}

/// Whether an argument is an operator alone, as the shell leaves it of `x^2 + 1`.
pub fn is_operator(argument: &str) -> bool {
    let argument = argument.trim_matches(is_space);
    argument.chars().count() == 1 && argument.starts_with(['+', '-', '*', '^', '=', '⊕', '−'])
}
