#![no_main]

#[path = "../../tests/oracles/calls.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    oracle::check(input);
});
