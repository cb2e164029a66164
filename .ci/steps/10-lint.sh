# Formatting and lints, with warnings denied.
cargo fmt --check
cargo clippy --all-targets --all-features --locked -- -D warnings
RUSTDOCFLAGS='-D warnings' cargo doc --no-deps --lib

python_packages ruff mypy python-flint matplotlib markdown-it-py
python scripts/layers.py
ruff check .
ruff format --check .
mypy --strict benches/race
mypy --strict scripts
