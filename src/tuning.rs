//! Every cutoff and cost weight. None of them changes a result.

/// The points at which the algorithms change method. Tests set them absurdly low, so that small
/// inputs reach the deep paths.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub transform_percent: u64,
    pub kronecker_percent: u64,
    pub karatsuba_bit_vectors: usize,
    pub karatsuba_vectors: usize,
    pub word_modulus: usize,
    pub word_division: usize,
    pub table_modulus: usize,
    pub short_bit_modulus: usize,
    pub sparse_percent: u64,
    pub division_block: usize,
    pub bit_division_words: usize,
    pub half_gcd: usize,
    pub half_gcd_base: usize,
    pub bit_half_gcd: usize,
    pub bit_half_gcd_base: usize,
    pub giant_percent: u64,
    pub early_test_steps: usize,
    pub bit_berlekamp: usize,
    pub binomial: usize,
    pub graeffe: usize,
    pub table_words: usize,
    pub shared_cycles: u64,
}

impl Tuning {
    pub const DEFAULT: Self = Self {
        transform_percent: 100,
        kronecker_percent: 100,
        karatsuba_bit_vectors: 5,
        karatsuba_vectors: 6,
        word_modulus: 8,
        word_division: 32,
        table_modulus: 32,
        short_bit_modulus: 128,
        sparse_percent: 100,
        division_block: 32,
        bit_division_words: 64,
        half_gcd: 1000,
        half_gcd_base: 128,
        bit_half_gcd: 60000,
        bit_half_gcd_base: 8000,
        giant_percent: 100,
        early_test_steps: 8,
        bit_berlekamp: usize::MAX,
        binomial: 24,
        graeffe: 48,
        table_words: 12 << 20,
        shared_cycles: 20000,
    };

    #[cfg(test)]
    pub const EAGER: Self = Self {
        transform_percent: 0,
        kronecker_percent: 0,
        karatsuba_bit_vectors: 0,
        karatsuba_vectors: 0,
        word_modulus: 0,
        word_division: 1,
        table_modulus: 2,
        short_bit_modulus: 3,
        sparse_percent: 0,
        division_block: 2,
        bit_division_words: 0,
        half_gcd: 4,
        half_gcd_base: 4,
        bit_half_gcd: 8,
        bit_half_gcd_base: 8,
        giant_percent: 0,
        early_test_steps: 0,
        bit_berlekamp: 0,
        binomial: 2,
        graeffe: 3,
        table_words: 1 << 14,
        shared_cycles: 0,
    };
}
