//! Measures the cutoffs on this processor. `cargo bench --features tune -- avx2 half_gcd` does only some.

fn main() -> fffactor::Result<()> {
    let names: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    fffactor::tune::print_tables(&names)
}
