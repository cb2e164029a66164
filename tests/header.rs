//! The committed C header is the one that the source generates.

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/fffactor.h"));
const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/fffactor.h");

#[test]
fn the_committed_header_is_current() {
    assert!(
        std::fs::read_to_string(COMMITTED).unwrap() == GENERATED,
        "include/fffactor.h has drifted: run `make header`"
    );
}

#[test]
#[ignore = "writes into the source tree; `make header` runs it"]
fn refresh() -> std::io::Result<()> {
    std::fs::write(COMMITTED, GENERATED)
}
