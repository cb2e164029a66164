//! A progress bar on standard error, for a terminal and for work that lasts.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use fffactor::{Context, Progress, Stage};
use indicatif::{ProgressBar, ProgressStyle};

use crate::input::Place;

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const WITH_TOTAL: &str = "{prefix}{msg} [{wide_bar}] {pos}/{len} {elapsed}";
const WITHOUT_TOTAL: &str = "{prefix}{msg} {spinner} {elapsed}";

/// The bar for the piece of work at hand.
#[derive(Clone)]
pub struct Meter(Arc<Mutex<State>>);

struct State {
    label: String,
    start: Instant,
    bar: Option<ProgressBar>,
}

impl Meter {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(State { label: String::new(), start: Instant::now(), bar: None })))
    }

    /// Follows the context's calls, if standard error is a terminal.
    pub fn watch(&self, context: &mut Context) {
        if io::stderr().is_terminal() {
            let meter = self.clone();
            context.set_progress(move |progress| {
                meter.show(progress);
                true
            });
        }
    }

    pub fn begin(&self, place: Place) {
        let mut state = self.state();
        (state.label, state.start) = (format!("{place}: "), Instant::now());
    }

    /// Takes the bar off the screen, before something else is written.
    pub fn clear(&self) {
        let mut state = self.state();
        state.start = Instant::now();
        if let Some(bar) = state.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn show(&self, progress: Progress) {
        let State { label, start, bar } = &mut *self.state();
        if start.elapsed() < DELAY {
            return;
        }
        let bar = bar.get_or_insert_with(|| ProgressBar::no_length().with_elapsed(start.elapsed()));
        let template = if progress.total > 0 { WITH_TOTAL } else { WITHOUT_TOTAL };
        bar.set_style(
            ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> "),
        );
        bar.update(|state| {
            state.set_len(progress.total);
            state.set_pos(progress.done);
        });
        bar.set_prefix(label.clone());
        bar.set_message(name(progress.stage));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().expect("a panic ends the program")
    }
}

fn name(stage: Stage) -> &'static str {
    match stage {
        Stage::SquareFree => "square-free factoring",
        Stage::DistinctDegree => "distinct-degree factoring",
        Stage::EqualDegree => "equal-degree factoring",
        Stage::Roots => "finding roots",
        Stage::Irreducibility => "testing irreducibility",
        Stage::LinearAlgebra => "linear algebra",
        Stage::Search => "searching",
        Stage::IntegerFactoring => "factoring integers",
        _ => "arithmetic",
    }
}
