//! The oracle for text: whatever parses, prints and parses back to the same thing.
//!
//! An input's first line is a field. The rest is read as a polynomial, an element and a list.

use std::time::Duration;

use fffactor::{CoefficientOrder, Context, ErrorKind, Result};

const MEMORY_LIMIT: usize = 1 << 20;
const TIME_LIMIT: Duration = Duration::from_millis(200);
/// Longer polynomials are read, but not printed.
const MOST_PRINTED_WORDS: usize = 2000;

/// Panics on a fault. Returns the number of texts that went round, the field's included.
pub fn check(input: &[u8]) -> usize {
    let (name, text) = input.split_at(input.iter().position(|&byte| byte == b'\n').unwrap_or(input.len()));
    let text = text.get(1..).unwrap_or_default();
    let mut model = Context::new(2, 0).unwrap();
    model.set_time_limit(Some(TIME_LIMIT));
    let Some(mut context) = accepted(name, Context::parse_like(&model, name)) else { return 0 };
    context.set_time_limit(None);
    let field = context.field();
    assert_eq!(Context::parse(field.to_string(), 0).unwrap().field(), field);
    let mut round_trips = 1;

    let mut limited = context.clone();
    limited.set_memory_limit(Some(MEMORY_LIMIT));
    limited.set_time_limit(Some(TIME_LIMIT));
    let polynomials = [
        limited.parse_polynomial(text),
        limited.parse_coefficients(text, CoefficientOrder::Ascending),
        limited.parse_coefficients(text, CoefficientOrder::Descending),
    ];
    for f in polynomials.into_iter().filter_map(|outcome| accepted(text, outcome)) {
        if f.coefficients().len() * field.element_words() <= MOST_PRINTED_WORDS {
            assert_eq!(context.parse_polynomial(f.to_string()).unwrap(), f);
            round_trips += 1;
        }
    }
    if let Some(element) = accepted(text, limited.parse_element(text)) {
        let printed = field.display_element(&element).unwrap().to_string();
        assert_eq!(context.parse_element(printed).unwrap(), element);
        round_trips += 1;
    }
    round_trips
}

/// The value, or `None` for an orderly refusal.
fn accepted<T>(text: &[u8], outcome: Result<T>) -> Option<T> {
    outcome
        .inspect_err(|error| {
            assert!(error.kind() != ErrorKind::Internal && !error.message().is_empty(), "{error}");
            assert!(error.kind() != ErrorKind::Parse || error.position().is_some(), "{error}");
            assert!(error.position().is_none_or(|position| position <= text.len()), "{error}");
        })
        .ok()
}
