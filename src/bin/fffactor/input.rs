//! Polynomials from arguments, files and standard input.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use fffactor::{Context, Polynomial};

use crate::answer::Failure;
use crate::arguments::{Input, are_adjacent};
use crate::comments::{content, is_space};
use crate::doubts::Doubts;
use crate::lines::{Lines, check_length};
use crate::notation::Notation;
use crate::output::{Output, complain};
use crate::sheet::{Row, Sheet};
use crate::wrapping::{Paragraph, Relation, may_be_cut};

const LATE: &str = "this seems to go on with the line before it, which was already answered alone: give the whole \
                    polynomial on one line";
const DRAWN: &str =
    "the first of these two lines seems to hold the exponents of the second: write them with `^`";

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

/// Reads each polynomial, and has `answer` deal with it. Only a failure to write ends that early.
pub struct Reader<'a, F> {
    context: &'a Context,
    notation: Notation,
    output: &'a mut Output,
    answer: F,
    doubts: Doubts,
}

/// Why a file is left before its end.
enum Stop {
    Reading(io::Error),
    Writing(io::Error),
}

impl<'a, F: FnMut(&mut Output, Place, &Polynomial) -> io::Result<()>> Reader<'a, F> {
    pub fn run(input: &Input, context: &'a Context, output: &'a mut Output, answer: F) -> io::Result<()> {
        let mut reader =
            Self { context, notation: input.notation(), output, answer, doubts: Doubts::default() };
        reader.arguments(input)?;
        let by_default =
            (input.arguments().next().is_none() && input.inputs.is_empty()).then_some(Path::new("-"));
        for path in input.inputs.iter().map(|path| path.as_path()).chain(by_default) {
            match reader.file(path) {
                Err(Stop::Reading(error)) => reader.output.failure(Place::File(path), &error.into())?,
                Err(Stop::Writing(error)) => return Err(error),
                Ok(()) => {}
            }
        }
        Ok(())
    }

    fn arguments(&mut self, input: &Input) -> io::Result<()> {
        let mut previous = None;
        for (index, argument) in input.arguments().enumerate() {
            let (place, text) =
                (Place::Argument(index + 1), argument.to_str().map(|text| text.trim_start_matches(is_space)));
            if let Some((first, second)) = std::mem::replace(&mut previous, text).zip(text)
                && self.notation == Notation::Terms
                && are_adjacent(first, second)
                && may_be_cut(self.context, first, second)
            {
                let doubt = "this is read as a polynomial of its own: if it goes on with the argument before it, put \
                             quotes around both";
                self.doubts.warn(place, doubt);
            }
            self.item(place, argument.as_encoded_bytes())?;
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Result<(), Stop> {
        let (mut lines, mut sheet) = (Lines::open(path).map_err(Stop::Reading)?, Sheet::new(self.notation));
        let (mut number, mut is_empty, mut previous) = (0, true, None::<Paragraph>);
        while let Some(line) = lines.next().map_err(Stop::Reading)? {
            number += 1;
            let (place, before) = (Place::Line(path, number), previous.take());
            let Some(text) = content(&line) else { continue };
            let text = match sheet.sort(text, self.context) {
                Row::Data(text) => Ok(text),
                Row::Skip(remark) => {
                    remark.inspect(|remark| complain(format_args!("{place}: warning: {remark}")));
                    continue;
                }
                Row::Refuse(failure) => Err(failure),
                Row::Stop(failure) => return self.output.failure(place, &failure).map_err(Stop::Writing),
            };
            is_empty = false;
            let outcome = match text {
                Ok(text) => {
                    let relation = before.map(|before| before.relation(text, self.notation, self.context));
                    let (paragraph, is_drawn) =
                        self.gather(text, &mut lines, &mut number).map_err(Stop::Reading)?;
                    let paragraph = previous.insert(paragraph);
                    match relation {
                        Some(Relation::Continues) => self.output.failure(place, &Failure::parse(LATE)),
                        _ if is_drawn || relation == Some(Relation::Exponents) => {
                            self.output.failure(place, &Failure::parse(DRAWN))
                        }
                        Some(Relation::Doubtful) => {
                            let doubt = "this is read as a polynomial of its own: if it goes on with the line before \
                                         it, join the two";
                            self.doubts.warn(place, doubt);
                            self.item(place, &paragraph.text)
                        }
                        _ => self.item(place, &paragraph.text),
                    }
                }
                Err(failure) => self.output.failure(place, &failure),
            };
            outcome.map_err(Stop::Writing)?;
        }
        if is_empty {
            complain(format_args!("{} holds no polynomial", Place::File(path)));
        }
        Ok(())
    }

    /// A line with those that go on with it and have arrived, and whether one holds another's exponents.
    fn gather(&self, first: &[u8], lines: &mut Lines, number: &mut usize) -> io::Result<(Paragraph, bool)> {
        let (mut paragraph, mut is_drawn) = (Paragraph::new(first), false);
        while let Some(next) = lines.peek()?.and_then(content) {
            match paragraph.relation(next, self.notation, self.context) {
                Relation::Continues => {}
                Relation::Exponents => is_drawn = true,
                Relation::Separate | Relation::Doubtful => break,
            }
            paragraph.push(next);
            check_length(&paragraph.text)?;
            lines.next()?;
            *number += 1;
        }
        Ok((paragraph, is_drawn))
    }

    fn item(&mut self, place: Place, text: &[u8]) -> io::Result<()> {
        self.output.announce(place);
        match self.notation.parse(self.context, text) {
            Ok(f) => {
                self.doubts.review(place, self.notation, text, &f);
                (self.answer)(self.output, place, &f)
            }
            Err(failure) => self.output.failure(place, &failure),
        }
    }
}
