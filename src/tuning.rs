//! Every cutoff between methods. None of them changes a result.
//!
//! "Measured" means that the named inputs were timed with each of the listed values, alternately,
//! on an AMD EPYC with AVX-512 (Zen 5; Zen 4 for `scalar_pow_words`, `tiny_divisors` and `tiny_roots`).
//! Other choices follow from the operation counts in `field::cost` and the fields' `*_cost` methods,
//! which the percentages here scale. Sizes that follow from a cache, a register or the stack stay with
//! their kernels.

use std::time::Duration;

/// Tests set the cutoffs absurdly low, so that small inputs reach the deep paths.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Scales the cost of a transform. Measured from 50 to 200 on the race's odd fields: 100 was
    /// within 4% of the best, and other values up to 18% worse. Near degree 64 it matters more.
    pub transform_percent: u64,
    /// Up to this many digits in the shorter operand, a product is not even priced as a transform.
    /// Measured from 8 to 100 at degrees 33 and 65: flat.
    pub schoolbook_digits: usize,
    /// No transform is longer. Only tests lower this; the primes' roots of unity are the real limit.
    pub longest_transform: usize,
    /// Scales the cost of Kronecker's substitution. Measured from 50 to 400 on GF(2^8), GF(2^13) and
    /// GF(3^5): 50 was best, and 100 up to 20% worse.
    pub kronecker_percent: u64,
    /// The highest k for which GF(2^k) may use that substitution. Measured: 3.8 times faster for k = 8,
    /// 1.6 for k = 13, and no faster for k = 32.
    pub packed_binary: usize,
    /// From this k on, GF(p^k) prices it even for the shortest products. Measured: 1.4 to 2.4 times faster
    /// for k = 13, and up to 3% slower for k = 2 to 5.
    pub kronecker_degree: usize,
    /// The vectors up to which products over GF(2) are not split. Measured from 3 to 12 at degree
    /// 3000: flat on AVX-512, and on AVX2 50% worse at 5 than at 8 or 12.
    pub karatsuba_bit_vectors: usize,
    /// The same over GF(2^k). Measured from 3 to 12 for k = 32, 128 and 233: flat from 9 on.
    pub karatsuba_vectors: usize,

    /// The degree up to which a modulus over GF(2) stays in registers: all that they hold.
    pub short_bit_modulus: usize,
    /// The same over a word prime. Measured at degree 8: 18 to 45% faster than vectors.
    pub word_modulus: usize,
    /// The degree up to which a table may replace Barrett's reduction. Measured from 8 to 260: it
    /// gains 10 to 45% below degree 64, and 10% at degree 100 over GF(2^233).
    pub table_modulus: usize,
    /// Scales the cost of reducing by a sparse modulus in characteristic 2. From the operation count.
    pub sparse_percent: u64,
    /// The same in other fields, where it gives up prepared transforms. Measured from 100 to 800 on 2 to
    /// 16 terms at degrees 32 to 2000: factoring took up to 2.1 times as long as without it at 100, and
    /// at most 9% longer at 800.
    pub odd_sparse_percent: u64,
    /// The most lower terms of a sparse modulus. It bounds the time spent looking; the cost decides.
    pub sparse_terms: usize,

    /// The length of divisor or quotient up to which a word prime divides on scalars. Measured from
    /// 0 to 128: flat from 16 on.
    pub word_division: usize,
    /// The same over GF(2), in words. Measured from 8 to 512: flat.
    pub bit_division_words: usize,
    /// The least block of a long quotient. Measured from 8 to 128: flat.
    pub division_block: usize,

    /// The length up to which a word prime runs Euclid's algorithm on scalars. Measured from 0 to 40
    /// at degrees 16 to 32.
    pub word_euclid: usize,
    /// The degree above which a gcd recurses, for one plane. Measured from 150 to 2000 on ten rows of
    /// the race: within 5% from 300 to 600.
    pub half_gcd: usize,
    /// The degree at which that recursion ends. Measured from 32 to 256 on the same rows: flat.
    pub half_gcd_base: usize,
    /// Those two over GF(2). Measured on gcds of degree 16,000 to 512,000: the methods break even
    /// near 64,000, and the base is flat from 2000 to 8000.
    pub bit_half_gcd: usize,
    pub bit_half_gcd_base: usize,

    /// The degree up to which composition takes the whole matrix without comparing costs. Measured
    /// at degrees 17 and 33: the comparison took up to 8% of the time.
    pub whole_matrix: usize,
    /// The most products of a composition in one reduction. Measured from 4 to 64 at degrees 1000 to
    /// 8000: flat from 12 on.
    pub dot_terms: usize,
    /// Scales the cost of baby and giant steps. Measured from 50 to 200 at degrees 64 to 257: within
    /// 7% up to 100, and up to 58% worse at 200.
    pub giant_percent: u64,
    /// The most giant steps that are prepared at once. Measured from 1 to 32 at degrees 3000 and 8000:
    /// within 16%, and flat from 12 on.
    pub giant_run: usize,
    /// A search moves to a new modulus when the rest has this many sixteenths of the old one's degree.
    /// Measured from 6 to 14 at degrees 100 to 2000: within 6%.
    pub shrink: usize,
    /// The same where the old one is sparse. Measured from 2 to 10 at degree 1000: flat.
    pub shrink_sparse: usize,
    /// Rabin's test is tried on the rest if this many giant steps remain. Measured from 2 to 16 at
    /// degrees 761 to 8000: flat within the noise.
    pub early_test_steps: usize,
    /// The highest degree for Berlekamp's method over GF(2). It was faster at every degree whose
    /// matrix fits a table, so only tests lower this.
    pub bit_berlekamp: usize,
    /// The same over the odd primes up to 31. Measured for four primes at degrees 6 to 1500: 1.9 to 3.2
    /// times faster at 150, and about even at 800.
    pub small_berlekamp: usize,
    /// Before it, the search for low degrees gets one part in this many of its time. Measured from 4
    /// to 64 at degrees 2048 to 20,000: within 13%.
    pub search_share: u64,
    /// Where a special path applies, a search through one part in this many of the degrees is replaced by
    /// it. From the operation count.
    pub shortcut_share: usize,
    /// The least n for which x^n ± 1 is factored from its roots of unity. Measured at 13, 25 and 49:
    /// 1.4 to 6 times faster over odd primes, and about even over GF(2).
    pub binomial: usize,
    /// The least number of roots for Graeffe's method. Measured over BabyBear from 24 to 400 roots:
    /// 1.5 to 2.9 times faster than splitting.
    pub graeffe: usize,
    /// Its group has at least this many elements for each root. Measured from 1 to 6 on 16,000 roots:
    /// within 2% at 2 and 3, and otherwise up to 19% worse.
    pub graeffe_room: usize,
    /// It is not used if the group would have more than this many. Measured on 500 roots: 1.4 times
    /// faster than splitting at 16, and 1.15 times slower at 48.
    pub graeffe_most_room: usize,

    /// Over a small GF(p^k), p odd, a call uses tables of logarithms up to k times this degree. Measured
    /// on GF(9), GF(3^5) and GF(251^2): up to 5 times faster at degree 16, and 5 times slower over GF(9) at 100.
    pub logarithms: usize,
    /// The highest degree for them over GF(2^k). Measured on GF(2^8) at degrees 4 to 16: at 8, roots are
    /// 1.6 times faster and factoring 1.2 times slower.
    pub binary_logarithms: usize,
    /// The largest such GF(2^k). Measured on GF(2^13), which is too large to search: no faster.
    pub binary_logarithm_order: u64,
    /// Those tables are built once there has been a short call for every this many elements. From the
    /// operation count: the calls have then taken about as long as building does.
    pub logarithms_per_call: u64,
    /// The highest k for which GF(2^k) solves quadratics by a table. Measured at k = 64 and 571:
    /// 20 and 100 times faster, but building it takes k^3 / 64 steps.
    pub binary_quadratics: usize,
    /// Tonelli and Shanks's method is used while e^2 is at most this many times the bits of q, where 2^e
    /// divides q - 1. Measured from 1 to 64: 3 times faster than splitting on BN254's quadratics, else flat.
    pub sqrt_steps: u64,
    /// The most words in p for which one element is raised to a power on scalars and not with its
    /// digits across the lanes: on the lower back ends, and on AVX-512. Measured from 2 to 16 words: scalars
    /// are 3 times faster at 2; on AVX-512 even at 12, and 1.6 times slower at 16.
    pub scalar_pow_words: [usize; 2],

    /// The highest degree at which roots over a field of up to 256 elements are found by evaluation. Measured
    /// for three primes at degrees 4 to 400: 1.8 times faster at 4, 6% at 64, and flat beyond.
    pub evaluation: usize,
    /// The highest degree for trial division over GF(2). Measured at degrees 11 to 17: 5 to 3 times
    /// faster, and its cost doubles with every two degrees.
    pub tiny_bit_degree: usize,
    /// The most trial divisors over an odd prime. Measured for five primes at degrees 4 to 11: 1.2 to 3
    /// times faster up to 81, about even at 121, and up to 1.5 times slower at 169 and 243.
    pub tiny_divisors: u64,
    /// The same for cubics, where the alternative is a gcd. Measured for five primes: 1.1 times faster
    /// at 7, and 1.2 times slower at 13. The quadratic formula wins for every p.
    pub tiny_roots: u64,

    /// The words that a table may always take. With this, degree 30,000 over a 31-bit prime peaks
    /// under 256 MB; more than twice as much made no row of the race faster.
    pub table_words: usize,
    /// The least work that is shared among threads. Measured from 20,000 to 2,000,000 on the large
    /// rows: within 16% up to 60,000.
    pub shared_cycles: u64,
    /// What it costs to start and join a thread. Measured on 15 that had nothing to do.
    pub helper_time: Duration,
    /// The least number of a table's rows for a thread, which must start with an exponentiation.
    /// Measured from 4 to 48 at degree 200: flat.
    pub chain_products: usize,
}

impl Tuning {
    pub const DEFAULT: Self = Self {
        transform_percent: 100,
        schoolbook_digits: 33,
        longest_transform: usize::MAX,
        kronecker_percent: 60,
        packed_binary: 16,
        kronecker_degree: 8,
        karatsuba_bit_vectors: 10,
        karatsuba_vectors: 10,
        short_bit_modulus: 128,
        word_modulus: 8,
        table_modulus: 128,
        sparse_percent: 100,
        odd_sparse_percent: 800,
        sparse_terms: 24,
        word_division: 32,
        bit_division_words: 64,
        division_block: 32,
        word_euclid: 20,
        half_gcd: 600,
        half_gcd_base: 128,
        bit_half_gcd: 60_000,
        bit_half_gcd_base: 8000,
        whole_matrix: 20,
        dot_terms: 24,
        giant_percent: 100,
        giant_run: 12,
        shrink: 10,
        shrink_sparse: 5,
        early_test_steps: 12,
        bit_berlekamp: usize::MAX,
        small_berlekamp: 750,
        search_share: 16,
        shortcut_share: 8,
        binomial: 12,
        graeffe: 24,
        graeffe_room: 3,
        graeffe_most_room: 32,
        logarithms: 10,
        binary_logarithms: 8,
        binary_logarithm_order: 256,
        logarithms_per_call: 512,
        binary_quadratics: 1024,
        sqrt_steps: 8,
        scalar_pow_words: [16, 12],
        evaluation: 64,
        tiny_bit_degree: 17,
        tiny_divisors: 125,
        tiny_roots: 10,
        table_words: 5 << 20,
        shared_cycles: 30_000,
        helper_time: Duration::from_micros(50),
        chain_products: 12,
    };

    #[cfg(test)]
    pub const EAGER: Self = Self {
        transform_percent: 0,
        kronecker_percent: 0,
        kronecker_degree: 4,
        karatsuba_bit_vectors: 0,
        karatsuba_vectors: 0,
        short_bit_modulus: 3,
        word_modulus: 0,
        table_modulus: 2,
        sparse_percent: 0,
        odd_sparse_percent: 0,
        word_division: 1,
        bit_division_words: 0,
        division_block: 2,
        word_euclid: 3,
        half_gcd: 4,
        half_gcd_base: 4,
        bit_half_gcd: 8,
        bit_half_gcd_base: 8,
        whole_matrix: 0,
        giant_percent: 0,
        early_test_steps: 0,
        bit_berlekamp: 0,
        small_berlekamp: 0,
        binomial: 2,
        graeffe: 3,
        evaluation: 0,
        binary_quadratics: 0,
        scalar_pow_words: [0, 0],
        table_words: 1 << 14,
        shared_cycles: 0,
        helper_time: Duration::ZERO,
        schoolbook_digits: 0,
        dot_terms: 3,
        chain_products: 2,
        giant_run: 2,
        ..Self::DEFAULT
    };
}
