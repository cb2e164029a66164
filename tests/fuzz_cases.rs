//! Replays the fuzzers' seeds, and the inputs on which they have found faults.

#[path = "oracles/calls.rs"]
mod calls;
#[path = "oracles/text.rs"]
mod text;

/// Runs `check` on each file. A seed must get deep enough to be of use, which `check` reports.
fn replay(target: &str, check: impl Fn(&[u8]) -> bool) {
    let folder = format!("{}/tests/oracles/cases/{target}", env!("CARGO_MANIFEST_DIR"));
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let name = path.file_name().unwrap().to_str().unwrap();
        println!("{name}");
        let is_deep = check(&std::fs::read(&path).unwrap());
        assert!(is_deep || !name.starts_with("seed-"), "{name} stopped early");
    }
}

#[test]
fn text_prints_and_parses_back() {
    replay("text", |input| text::check(input) > 1);
}

#[test]
fn factors_multiply_back_under_every_setting() {
    replay("calls", calls::check);
}
