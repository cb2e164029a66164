# The fuzz targets pass the lints. `cargo test` replays their cases.
apt_packages build-essential
cargo fmt --check --manifest-path fuzz/Cargo.toml
cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target -- -D warnings
