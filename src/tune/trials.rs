//! For each cutoff, the values to try and the inputs on which it matters. The others are bounds, or need threads.

#[derive(Clone, Copy)]
pub enum Job {
    /// Of random polynomials, trinomials, or x^n + 1.
    Factor,
    FactorSparse,
    FactorBinomial,
    /// Of products of linear factors.
    Roots,
    /// Of random terms.
    Recurrence,
    Multiply,
    Gcd,
}

/// The job is timed at each degree over each field.
pub struct Trial {
    pub cutoff: &'static str,
    pub job: Job,
    pub fields: &'static [&'static str],
    pub degrees: &'static [usize],
    pub values: &'static [u64],
}

const SMALL: &str = "65537";
const BABY_BEAR: &str = "15 * 2^27 + 1";
const M31: &str = "2^31 - 1";
const P60: &str = "2^60 - 93";
const M127: &str = "2^127 - 1";
const P255: &str = "2^255 - 19";

macro_rules! trials {
    ($($cutoff:ident in $values:expr => $job:ident, $fields:expr, $degrees:expr;)*) => {
        pub const TRIALS: &[Trial] =
            &[$(Trial { cutoff: stringify!($cutoff), job: Job::$job, fields: &$fields, degrees: &$degrees, values: &$values },)*];
    };
}

trials! {
    channel_bits in [65, 129, 200, 300] => Factor, [M127, "2^190 - 11", P255], [12, 60, 200];
    transform_percent in [60, 80, 100, 130, 170] => Factor, [M31, P60, M127], [40, 70, 130];
    bit_transform_percent in [60, 80, 100, 130, 170] => Multiply, ["2"], [15_000, 30_000, 45_000, 60_000];
    schoolbook_digits in [8, 16, 33, 66] => Factor, [SMALL, M127], [33, 65];
    kronecker_percent in [30, 60, 100, 200] => Factor, ["2^8", "2^13", "3^5"], [40, 150];
    kronecker_degree in [4, 8, 16] => Factor, ["257^4", "3^13"], [6, 20];
    karatsuba_bit_vectors in [4, 6, 10, 16, 24] => Multiply, ["2"], [3000, 6000, 20_000];
    karatsuba_vectors in [3, 6, 10, 16, 24] => Multiply, ["2^32", "2^128", "2^233"], [100, 400];
    comb_digits in [1, 2, 3, 1000] => Factor, ["2^64", "2^128", "2^233"], [70];
    word_modulus in [0, 4, 8] => Factor, [SMALL, P60], [18, 30];
    table_modulus in [16, 32, 64, 128] => Factor, [SMALL, M127, "2^64"], [24, 60, 100];
    sparse_percent in [50, 100, 200, 400] => FactorSparse, ["2^32"], [32, 200];
    odd_sparse_percent in [200, 400, 800, 1600] => FactorSparse, [SMALL, P60], [32, 300];
    word_division in [0, 8, 16, 32, 64] => Factor, [SMALL, P60], [24, 60];
    bit_division_words in [16, 64, 256] => Factor, ["2"], [6000];
    division_block in [8, 32, 128] => Factor, [M127, "2^32"], [60];
    word_euclid in [0, 16, 32, 64, 1000] => Gcd, [P60], [24, 50, 200];
    scalar_euclid in [0, 6, 12, 24] => Gcd, ["101", SMALL], [5, 10, 20];
    digit_euclid_gain in [1, 2, 3, 5] => Gcd, [SMALL], [1000, 2500];
    quarter_euclid_gain in [2, 5, 10] => Gcd, ["101"], [2000, 5000];
    half_gcd in [150, 300, 600, 1200] => Gcd, [SMALL, P60, P255, "2^32"], [200, 500, 1200];
    half_gcd_base in [32, 64, 128, 256] => Gcd, [SMALL, P60, P255, "2^32"], [3000];
    bit_half_gcd in [15_000, 30_000, 60_000, 120_000] => Gcd, ["2"], [20_000, 50_000, 100_000];
    bit_half_gcd_base in [2000, 4000, 8000, 16_000] => Gcd, ["2"], [200_000];
    whole_matrix in [0, 20, 40] => Factor, [P60, M127], [17, 33];
    dot_terms in [6, 12, 24, 48] => Factor, [M31], [1000];
    giant_percent in [50, 75, 100, 150] => Factor, [SMALL, P60, "2^32"], [64, 130, 257];
    giant_run in [3, 12, 32] => Factor, [M31], [1500];
    shrink in [6, 8, 10, 12, 14] => Factor, [SMALL, P60], [100, 500];
    shrink_sparse in [2, 5, 10] => FactorSparse, ["2^8"], [500];
    early_test_steps in [3, 6, 12, 24] => Factor, [SMALL], [761, 1500];
    ternary_berlekamp in [2000, 4000, 8000, 12_000] => Factor, ["3"], [3000, 6000, 10_000];
    small_berlekamp in [200, 500, 750, 1000] => Factor, ["5", "7", "31"], [300, 600, 900];
    search_share in [4, 16, 64] => Factor, ["2"], [2048, 8000];
    binomial in [12, 20, 40, 60] => FactorBinomial, ["2", "5", SMALL], [13, 24, 49];
    graeffe in [16, 24, 48, 96, 200] => Roots, [BABY_BEAR], [24, 50, 100];
    graeffe_room in [1, 2, 3, 6] => Roots, [BABY_BEAR], [1000, 3000];
    small_binary_factors in [8, 16, 24, 32, 48, 64] => Factor, ["2^4", "2^8", "2^13"], [10, 14, 20, 28, 40, 56];
    small_binary_roots in [64, 256, 1024, 4096] => Roots, ["2^12", "2^16"], [100, 500, 2000];
    word_binary_roots in [8, 16, 32, 64, 128, 256] => Roots, ["2^32", "2^64"], [12, 24, 48, 96, 200];
    word_binary_factors in [8, 16, 24, 32, 48, 64] => Factor, ["2^32", "2^64"], [10, 14, 20, 28, 40, 56];
    long_binary_degree in [2, 3, 4, 6, 9, 13] => Roots, ["2^128", "2^233", "2^409", "2^1024"], [3, 4, 6, 9, 13];
    word_prime_roots in [8, 12, 16, 24, 32, 48, 64] => Roots, [SMALL, M31, P60], [7, 11, 15, 22, 30, 44, 60];
    word_prime_factors in [8, 12, 16, 20, 24, 32] => Factor, ["101", SMALL, M31, P60], [7, 10, 14, 18, 22, 30];
    long_prime_degree in [2, 3, 4, 6, 9] => Roots, [M127, P255, "2^521-1"], [3, 4, 6, 9];
    long_prime_words in [12, 24, 40] => Roots, ["2^521-1", "3^646+314"], [3, 4];
    logarithms in [4, 7, 10, 15] => Factor, ["3^2", "3^5", "251^2"], [10, 20, 30, 50];
    narrow_extension_degree in [2, 10, 20, 40, 80] => Factor, ["3^11", "3^20", "7^30", "3^67"], [8, 16, 32, 64];
    extension_degree in [2, 3, 5, 8] => Factor, ["257^2", "8233^6", "(2^31-1)^4", "(2^61-1)^2"], [3, 5, 8];
    extension_words in [16, 48, 200] => Factor, ["8233^6", "(2^21-9)^12", "14627^29"], [3, 5];
    extension_digits in [0, 2, 4, 8, 32, 100] => Roots, ["257^2", "257^4", "257^8", "3^20", "3^67"], [2];
    evaluation in [16, 32, 64, 128, 250] => Factor, ["31", "251", "3^5"], [24, 48, 96, 200];
    trial_bit_degree in [13, 15, 17, 19, 21] => Factor, ["2"], [14, 16, 18, 20];
    trial_divisors in [0, 9, 27, 49, 81, 125] => Factor, ["3", "5", "7", "11"], [4, 5, 6, 7, 8, 9];
    trial_roots in [0, 5, 10, 15] => Factor, ["3", "7", "13"], [3];
    recurrence_words in [32, 64, 128, 256, 512] => Recurrence, [SMALL, P60, M127, "2^13", "2^64"], [24, 48, 96, 200, 400];
    table_terms in [8, 16, 32, 64] => Recurrence, ["2^8", "2^13"], [12, 24, 48];
    table_bits in [0, 6, 8, 12, 16] => Factor, ["2^6", "2^8", "2^12", "2^16"], [8];
    limb_words in [8, 12, 16, 24, 160] => Roots, ["2^521-1", "3^646+314", "2^1279-1", "2^2203-1"], [2];
    across_degree in [3, 4, 5, 6, 7, 9, 100] => Roots, [SMALL, M31], [3, 4, 5, 6, 8, 12];
    byte_map_quarter_cycles in [2, 5, 10, 20, 40, 80] => Roots, ["2^8", "2^12", "2^14", "2^16"], [5, 8, 12, 20, 32];
}
