//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

use fffactor::{Field, Polynomial};
use serde_json::{Map, Value, json};

use crate::answer::{Answer, Failure};
use crate::input::Place;
use crate::progress::Meter;

/// Changes only if a member of the JSON records goes or changes its meaning.
const JSON_VERSION: u32 = 1;

/// Writes a line to standard error, unless that is closed.
pub fn complain(message: impl Display) {
    let _ = writeln!(io::stderr(), "fffactor: {message}");
}

/// Writes each answer as soon as it is known, so that a program may talk to this one through pipes.
pub struct Output {
    out: BufWriter<StdoutLock<'static>>,
    field: String,
    is_json: bool,
    meter: Meter,
    has_failures: bool,
}

impl Output {
    pub fn new(field: &Field, is_json: bool, meter: Meter) -> Self {
        let out = BufWriter::new(io::stdout().lock());
        Self { out, field: field.to_string(), is_json, meter, has_failures: false }
    }

    /// Elements of an extension field mean nothing without its modulus, so text starts with that.
    pub fn begin(&mut self) -> io::Result<()> {
        if !self.is_json && self.field.contains(',') {
            writeln!(self.out, "# {}", self.field)?;
        }
        self.out.flush()
    }

    /// Work on this input begins.
    pub fn announce(&self, place: Place) {
        self.meter.begin(place);
    }

    pub fn answer(&mut self, place: Place, f: &Polynomial, answer: &Answer) -> io::Result<()> {
        self.meter.clear();
        if self.is_json {
            return self
                .record(place, [("polynomial", json!(f.to_string()))].into_iter().chain(answer.json()));
        }
        answer.write_text(&mut self.out, f)?;
        self.out.flush()
    }

    pub fn failure(&mut self, place: Place, failure: &Failure) -> io::Result<()> {
        self.meter.clear();
        self.has_failures = true;
        complain(format_args!("{place}: {failure}"));
        if !self.is_json {
            return Ok(());
        }
        self.record(place, [("error", json!({"kind": failure.kind, "message": failure.to_string()}))])
    }

    pub fn has_failures(&self) -> bool {
        self.has_failures
    }

    fn record(
        &mut self,
        place: Place,
        members: impl IntoIterator<Item = (&'static str, Value)>,
    ) -> io::Result<()> {
        let origin = match place {
            Place::Argument(number) => vec![("argument", json!(number))],
            Place::Line(path, number) => {
                vec![("file", json!(path.to_string_lossy())), ("line", json!(number))]
            }
            Place::File(path) => vec![("file", json!(path.to_string_lossy()))],
            Place::Search => vec![],
        };
        let common = [("version", json!(JSON_VERSION)), ("field", json!(self.field))];
        let record: Map<_, _> = common
            .into_iter()
            .chain(origin)
            .chain(members)
            .map(|(key, value)| (key.to_owned(), value))
            .collect();
        writeln!(self.out, "{}", Value::Object(record))?;
        self.out.flush()
    }
}
