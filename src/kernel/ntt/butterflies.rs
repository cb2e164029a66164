//! Number-theoretic transforms modulo one prime q < R/4, of length 2^k or 3 * 2^k.
//!
//! The forward transform splits x^(2m) - w^2 into x^m - w and x^m + w, so each block has a single
//! twiddle, and block k has the children 2k and 2k + 1. Values stay lazily in [0, 4q) (Harvey,
//! "Faster arithmetic for number-theoretic transforms", 2014), which fits a digit because q < R/4.
//! The order of the results is arbitrary but fixed, and those of a transform of half the length
//! are the first half of each power-of-two part.
//!
//! Where a digit is half a lane, the two blocks that the first level leaves are *packed* into the
//! halves of one, and go through the other levels together.

use crate::kernel::lanes::{IntegerLanes, Lanes, always_inline};
use crate::number::word::{WordModulus, inverse_mod_word};

/// The shortest power-of-two part: two of the widest vectors.
pub const MIN_PART: usize = 16;
/// Blocks up to this many words are transformed level by level, inside the L1 cache.
const CACHED_WORDS: usize = 1 << 11;

/// A constant factor with its quotient for [`IntegerLanes::mul_shoup`].
#[derive(Clone, Copy, Default)]
pub struct Factor {
    pub value: u64,
    pub quotient: u64,
}

/// A transform prime and its roots of unity.
pub struct Prime {
    pub modulus: WordModulus,
    /// -1/q modulo R.
    pub inverse: u64,
    digit_bits: u32,
    /// A root of order 2^`two_adicity`, and its inverse.
    roots: [u64; 2],
    two_adicity: u32,
    /// The powers of a cube root of unity, repeating, as values and as quotients; then its inverse's.
    cube_roots: [[[u64; 10]; 2]; 2],
}

impl Prime {
    pub fn new(q: u64, digit_bits: u32) -> Self {
        let (modulus, two_adicity) = (WordModulus::new(q), (q - 1).trailing_zeros());
        let root = modulus.two_power_root();
        let mut prime = Self {
            modulus,
            inverse: inverse_mod_word(q).wrapping_neg() % (1 << digit_bits),
            digit_bits,
            roots: [root, modulus.invert(root)],
            two_adicity,
            cube_roots: Default::default(),
        };
        if q % 3 == 1 {
            let omega = (2..q).map(|g| modulus.pow(g, (q - 1) / 3)).find(|&power| power != 1).unwrap_or(1);
            let powers = [1, omega, q - 1 - omega].map(|power| prime.factor(power));
            prime.cube_roots = [1, 2].map(|step| {
                let factors: [Factor; 10] = std::array::from_fn(|i| powers[i * step % 3]);
                [factors.map(|factor| factor.value), factors.map(|factor| factor.quotient)]
            });
        }
        prime
    }

    /// Whether all values are below this multiple of q.
    #[inline(always)]
    pub fn bounds(&self, values: &[u64], multiple: u64) -> bool {
        values.iter().fold(0, |most, &value| value.max(most)) < multiple * self.modulus.value()
    }

    pub fn factor(&self, value: u64) -> Factor {
        debug_assert!(value < self.modulus.value());
        Factor {
            value,
            quotient: ((u128::from(value) << self.digit_bits) / u128::from(self.modulus.value())) as u64,
        }
    }
}

/// The transforms of one prime on one back end.
#[derive(Clone, Copy)]
pub struct Ntt<'a, L: IntegerLanes, const PACKED: bool = false> {
    lanes: L,
    prime: &'a Prime,
    q: L::Vector,
    twice_q: L::Vector,
}

/// Twiddles by block, and their quotients.
#[derive(Clone, Copy)]
struct Twiddles<'a> {
    values: &'a [u64],
    quotients: &'a [u64],
    /// How many words after the values in the low halves of packed lanes come those in the high halves.
    distance: usize,
}

impl<'a> Twiddles<'a> {
    fn new(tables: &'a [u64], inverse: bool) -> Self {
        let (half, tables) = (tables.len() / 4, &tables[usize::from(inverse) * tables.len() / 2..]);
        Self { values: &tables[..half], quotients: &tables[half..2 * half], distance: 0 }
    }
}

type Pair<L> = (<L as Lanes>::Vector, <L as Lanes>::Vector);

/// The words of the tables for power-of-two parts up to `part`.
pub fn table_words(part: usize) -> usize {
    2 * part
}

impl<'a, L: IntegerLanes, const PACKED: bool> Ntt<'a, L, PACKED> {
    #[inline(always)]
    fn on(lanes: L, prime: &'a Prime) -> Self {
        let q = prime.modulus.value() * if PACKED { 1 << 32 | 1 } else { 1 };
        Self { lanes, prime, q: lanes.splat(q), twice_q: lanes.splat(2 * q) }
    }

    #[inline(always)]
    fn load(self, words: &[u64], at: usize) -> L::Vector {
        // SAFETY: the slice is a vector long.
        unsafe { self.lanes.load(words[at..at + L::COUNT].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], at: usize, vector: L::Vector) {
        // SAFETY: the slice is a vector long.
        unsafe { self.lanes.store(words[at..at + L::COUNT].as_mut_ptr(), vector) }
    }

    /// A digit times a factor, in [0, 2q).
    #[inline(always)]
    fn mul(self, a: L::Vector, factor: Pair<L>) -> L::Vector {
        match PACKED {
            true => self.lanes.mul_shoup_packed(a, factor.0, factor.1, self.q),
            false => self.lanes.mul_shoup(a, factor.0, factor.1, self.q),
        }
    }

    /// The sum of two values in [0, 2q), in the same range.
    #[inline(always)]
    pub fn add(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.sub_if_above(self.lanes.add(a, b), self.twice_q)
    }

    /// From [0, 4q) to [0, q).
    #[inline(always)]
    fn normalize(self, a: L::Vector) -> L::Vector {
        self.lanes.sub_if_above(self.lanes.sub_if_above(a, self.twice_q), self.q)
    }

    /// Forward: [0, 4q) to [0, 4q). Inverse: [0, 2q) to [0, 2q).
    #[inline(always)]
    fn butterfly<const INVERSE: bool>(self, x: L::Vector, y: L::Vector, twiddle: Pair<L>) -> Pair<L> {
        let lanes = self.lanes;
        if INVERSE {
            let difference = lanes.sub(lanes.add(x, self.twice_q), y);
            (self.add(x, y), self.mul(difference, twiddle))
        } else {
            let (x, product) = (lanes.sub_if_above(x, self.twice_q), self.mul(y, twiddle));
            (lanes.add(x, product), lanes.sub(lanes.add(x, self.twice_q), product))
        }
    }

    /// The twiddles that `read` finds at a block of `size` words.
    #[inline(always)]
    fn twiddles_by(
        self,
        twiddles: Twiddles,
        block: usize,
        size: usize,
        read: impl Fn(&[u64], usize) -> L::Vector,
    ) -> Pair<L> {
        let (values, quotients) = (read(twiddles.values, block), read(twiddles.quotients, block));
        if !PACKED {
            return (values, quotients);
        }
        let other = block + (twiddles.distance >> size.ilog2());
        (
            self.lanes.pack(values, read(twiddles.values, other)),
            self.lanes.pack(quotients, read(twiddles.quotients, other)),
        )
    }

    #[inline(always)]
    fn twiddle(self, twiddles: Twiddles, block: usize, size: usize) -> Pair<L> {
        self.twiddles_by(
            twiddles,
            block,
            size,
            #[inline(always)]
            |table, block| self.lanes.splat(table[block]),
        )
    }

    /// One level on blocks of `size` words, numbered from `first`.
    #[inline(always)]
    fn one_level<const INVERSE: bool>(self, data: &mut [u64], size: usize, first: usize, twiddles: Twiddles) {
        for (index, block) in data.chunks_exact_mut(size).enumerate() {
            let twiddle = self.twiddle(twiddles, first + index, size);
            for at in (0..size / 2).step_by(L::COUNT) {
                let (x, y) =
                    self.butterfly::<INVERSE>(self.load(block, at), self.load(block, size / 2 + at), twiddle);
                self.store(block, at, x);
                self.store(block, size / 2 + at, y);
            }
        }
    }

    /// Two levels on blocks of `size` words, numbered from `first`.
    #[inline(always)]
    fn two_levels<const INVERSE: bool>(
        self,
        data: &mut [u64],
        size: usize,
        first: usize,
        twiddles: Twiddles,
    ) {
        let (lanes, quarter, count) = (self.lanes, size / 4, data.len() >> size.ilog2());
        assert!(quarter >= L::COUNT && quarter.is_power_of_two());
        for index in 0..count {
            let outer = self.twiddle(twiddles, first + index, size);
            let left = self.twiddle(twiddles, 2 * (first + index), size / 2);
            let right = self.twiddle(twiddles, 2 * (first + index) + 1, size / 2);
            for vector in 0..quarter / L::COUNT {
                // SAFETY: block `index` lies in `data`, and each of its quarters holds whole vectors.
                unsafe {
                    let at = data.as_mut_ptr().add(index * size + vector * L::COUNT);
                    let (mut a, mut b) = (lanes.load(at), lanes.load(at.add(quarter)));
                    let (mut c, mut d) = (lanes.load(at.add(2 * quarter)), lanes.load(at.add(3 * quarter)));
                    if INVERSE {
                        ((a, b), (c, d)) =
                            (self.butterfly::<true>(a, b, left), self.butterfly::<true>(c, d, right));
                    }
                    ((a, c), (b, d)) =
                        (self.butterfly::<INVERSE>(a, c, outer), self.butterfly::<INVERSE>(b, d, outer));
                    if !INVERSE {
                        ((a, b), (c, d)) =
                            (self.butterfly::<false>(a, b, left), self.butterfly::<false>(c, d, right));
                    }
                    lanes.store(at, a);
                    lanes.store(at.add(quarter), b);
                    lanes.store(at.add(2 * quarter), c);
                    lanes.store(at.add(3 * quarter), d);
                }
            }
        }
    }

    /// The levels inside vectors, numbered from `first`, on `PAIRS` pairs at a time. Each `zip`
    /// lines up the halves of a pair's blocks, whose twiddles are consecutive. Forward results are reduced.
    #[inline(always)]
    fn last_levels<const INVERSE: bool, const PAIRS: usize>(
        self,
        data: &mut [u64],
        first: usize,
        twiddles: Twiddles,
    ) {
        let (lanes, levels) = (self.lanes, L::COUNT.ilog2());
        let end = (first * L::COUNT + data.len() + twiddles.distance) / 2;
        assert!(levels == 0 || end <= twiddles.values.len().min(twiddles.quotients.len()));
        for (index, chunk) in data.chunks_exact_mut(2 * PAIRS * L::COUNT).enumerate() {
            let mut pairs = [(lanes.zero(), lanes.zero()); PAIRS];
            for (n, pair) in pairs.iter_mut().enumerate() {
                *pair = (self.load(chunk, 2 * n * L::COUNT), self.load(chunk, (2 * n + 1) * L::COUNT));
            }
            for step in 0..levels {
                let level = if INVERSE { levels - 1 - step } else { step };
                for (n, pair) in pairs.iter_mut().enumerate() {
                    let (block, blocks) = ((first + 2 * (index * PAIRS + n)) << level, 2 << level);
                    let twiddle = self.twiddles_by(
                        twiddles,
                        block,
                        L::COUNT >> level,
                        #[inline(always)]
                        // SAFETY: the assertion covers the last level, which reads furthest.
                        |table, block| unsafe { lanes.load_repeated(table.as_ptr().add(block), blocks) },
                    );
                    let (x, y) = if INVERSE { *pair } else { lanes.zip(pair.0, pair.1) };
                    let (x, y) = self.butterfly::<INVERSE>(x, y, twiddle);
                    *pair = if INVERSE { lanes.unzip(x, y) } else { (x, y) };
                }
            }
            for (n, &(x, y)) in pairs.iter().enumerate() {
                self.store(chunk, 2 * n * L::COUNT, if INVERSE { x } else { self.normalize(x) });
                self.store(chunk, (2 * n + 1) * L::COUNT, if INVERSE { y } else { self.normalize(y) });
            }
        }
    }

    /// All levels of block `number`, a power of two long. Recursion keeps each part in cache.
    fn block<const INVERSE: bool>(self, data: &mut [u64], number: usize, twiddles: Twiddles) {
        self.lanes.run(
            #[inline(always)]
            || {
                let len = data.len();
                let levels = if len > CACHED_WORDS { 2 } else { (len / L::COUNT).ilog2() };
                let passes = levels.div_ceil(2);
                // An odd level goes first; the step after the passes finishes the blocks that they leave.
                for step in 0..=passes {
                    let pass = if INVERSE { passes - step } else { step };
                    let depth = (2 * pass).saturating_sub(levels % 2);
                    if pass == 0 && levels % 2 == 1 {
                        self.one_level::<INVERSE>(data, len, number, twiddles);
                    } else if pass < passes {
                        self.two_levels::<INVERSE>(data, len >> depth, number << depth, twiddles);
                    } else if len > CACHED_WORDS {
                        for (index, quarter) in data.chunks_exact_mut(len / 4).enumerate() {
                            self.block::<INVERSE>(quarter, 4 * number + index, twiddles);
                        }
                    } else if len >= 8 * L::COUNT {
                        self.last_levels::<INVERSE, 4>(data, number << depth, twiddles);
                    } else {
                        self.last_levels::<INVERSE, 1>(data, number << depth, twiddles);
                    }
                }
            },
        );
    }
}

impl<'a, L: IntegerLanes> Ntt<'a, L> {
    const PACKS: bool = L::DIGIT_BITS == 32;

    #[inline(always)]
    pub fn new(lanes: L, prime: &'a Prime) -> Self {
        Self::on(lanes, prime)
    }

    /// A digit times a factor, in [0, q).
    #[inline(always)]
    pub fn scale(self, a: L::Vector, factor: Factor) -> L::Vector {
        let product = self.mul(a, (self.lanes.splat(factor.value), self.lanes.splat(factor.quotient)));
        self.lanes.sub_if_above(product, self.q)
    }

    /// (low + high R) / R modulo q: less than q above the true quotient. `low` is below 2^63.
    #[inline(always)]
    pub fn montgomery(self, (low, high): Pair<L>) -> L::Vector {
        let multiple = self.lanes.mul_low(low, self.lanes.splat(self.prime.inverse));
        let (low, high) = match Self::PACKS {
            true => (self.lanes.add(low, self.lanes.mul_low(multiple, self.q)), high),
            false => self.lanes.mul_add_split((low, high), multiple, self.q),
        };
        self.lanes.add(high, self.lanes.carry(low))
    }

    /// Fills the tables: for each direction, twiddles and then quotients.
    #[inline(always)]
    pub fn fill_tables(self, tables: &mut [u64]) {
        let (prime, modulus, half) = (self.prime, self.prime.modulus, tables.len() / 4);
        let radix = prime.factor((1 << L::DIGIT_BITS) % modulus.value());
        for (table, root) in tables.chunks_exact_mut(2 * half).zip(prime.roots) {
            let (values, quotients) = table.split_at_mut(half);
            values[0] = 1;
            // Block 2^level + j has the twiddle of block j times a root of order 2^(level + 2).
            for level in 0..half.ilog2() {
                let (step, size) = (modulus.pow(root, 1 << (prime.two_adicity - level - 2)), 1 << level);
                let factor = prime.factor(step);
                for j in (0..size).step_by(if size < L::COUNT { 1 } else { L::COUNT }) {
                    if size < L::COUNT {
                        values[size + j] = modulus.mul(values[j], step);
                    } else {
                        let vector = self.scale(self.load(values, j), factor);
                        self.store(values, size + j, vector);
                    }
                }
            }
            // floor(w R / q) = (w R - (w R mod q)) / q, an exact division, done modulo R.
            for j in (0..half).step_by(L::COUNT) {
                let remainder = self.scale(self.load(values, j), radix);
                let quotient = self.lanes.mul_low(remainder, self.lanes.splat(prime.inverse));
                self.store(quotients, j, self.lanes.digit(quotient));
            }
        }
    }

    /// The transform of a power-of-two part. If it `is_half`, the upper half counts as zeros, and the first level is a copy.
    #[inline(always)]
    fn part<const INVERSE: bool>(self, data: &mut [u64], is_half: bool, twiddles: Twiddles) {
        if !Self::PACKS && is_half {
            let (low, high) = data.split_at_mut(data.len() / 2);
            high.copy_from_slice(low);
            self.block::<false>(low, 0, twiddles);
            return self.block::<false>(high, 1, twiddles);
        } else if !Self::PACKS {
            return self.block::<INVERSE>(data, 0, twiddles);
        }
        // The first level's twiddle is 1.
        let (lanes, half) = (self.lanes, data.len() / 2);
        let butterfly = always_inline(
            #[inline(always)]
            |x, y| {
                let (x, y) = (lanes.sub_if_above(x, self.twice_q), lanes.sub_if_above(y, self.twice_q));
                (lanes.add(x, y), lanes.sub(lanes.add(x, self.twice_q), y))
            },
        );
        let (low, high) = data.split_at_mut(half);
        for (low, high) in low.chunks_exact_mut(L::COUNT).zip(high.chunks_exact(L::COUNT)) {
            let (x, y) = match () {
                _ if is_half => (lanes.read(low), lanes.read(low)),
                _ if INVERSE => (lanes.read(low), lanes.read(high)),
                _ => butterfly(lanes.read(low), lanes.read(high)),
            };
            lanes.write(low, lanes.pack(x, y));
        }
        Ntt::<L, true>::on(lanes, self.prime).block::<INVERSE>(
            low,
            0,
            Twiddles { distance: half, ..twiddles },
        );
        for (low, high) in low.chunks_exact_mut(L::COUNT).zip(high.chunks_exact_mut(L::COUNT)) {
            let (x, y) = (lanes.digit(lanes.read(low)), lanes.carry(lanes.read(low)));
            let (x, y) = if INVERSE { butterfly(x, y) } else { (x, y) };
            lanes.write(low, x);
            lanes.write(high, y);
        }
    }

    /// Part i becomes a(w^i x) mod x^m - 1, for w a cube root of unity, or the reverse, times 3.
    #[inline(always)]
    fn thirds<const INVERSE: bool>(self, data: &mut [u64], tables: &[[[u64; 10]; 2]; 2]) {
        let (lanes, part) = (self.lanes, data.len() / 3);
        let (powers, inverses) = (&tables[usize::from(INVERSE)], &tables[usize::from(!INVERSE)]);
        let rho = (lanes.splat(powers[0][part % 3]), lanes.splat(powers[1][part % 3]));
        for at in (0..part).step_by(L::COUNT) {
            let twist = (self.load(&powers[0], at % 3), self.load(&powers[1], at % 3));
            let twist_twice = (self.load(&inverses[0], at % 3), self.load(&inverses[1], at % 3));
            let (a, mut b, mut c) =
                (self.load(data, at), self.load(data, part + at), self.load(data, 2 * part + at));
            if INVERSE {
                (b, c) = (self.mul(b, twist), self.mul(c, twist_twice));
            }
            let (a, b, c) = (self.normalize(a), self.normalize(b), self.normalize(c));
            // With 1 + rho + rho^2 = 0, both a + rho b + rho^2 c and its conjugate need one product.
            let product = self.mul(lanes.sub(lanes.add(b, self.q), c), rho);
            let a_plus_q = lanes.add(a, self.q);
            let second = lanes.add(lanes.sub(a_plus_q, c), product);
            let third = lanes.sub(lanes.add(lanes.sub(a_plus_q, b), self.twice_q), product);
            self.store(data, at, lanes.add(lanes.add(a, b), c));
            self.store(data, part + at, if INVERSE { second } else { self.mul(second, twist) });
            self.store(data, 2 * part + at, if INVERSE { third } else { self.mul(third, twist_twice) });
        }
    }

    /// Transforms the first `used` values, in [0, 4q), and zeros after them. Results are in [0, q).
    #[inline(always)]
    pub fn forward(self, data: &mut [u64], used: usize, tables: &[u64]) {
        debug_assert!(self.prime.bounds(&data[..used], 4));
        self.forward_parts(data, used, tables);
        debug_assert!(self.prime.bounds(data, 1));
    }

    #[inline(always)]
    fn forward_parts(self, data: &mut [u64], used: usize, tables: &[u64]) {
        let (len, twiddles) = (data.len(), Twiddles::new(tables, false));
        let is_half = len.is_power_of_two() && used <= len / 2 && len > MIN_PART;
        data[used..len >> u32::from(is_half)].fill(0);
        if !len.is_power_of_two() {
            self.thirds::<false>(data, &self.prime.cube_roots);
        }
        for part in data.chunks_exact_mut(1 << len.trailing_zeros()) {
            self.part::<false>(part, is_half, twiddles);
        }
    }

    /// Undoes `forward` on values in [0, 2q), but for a factor of the length. Results are in [0, 4q).
    #[inline(always)]
    pub fn inverse(self, data: &mut [u64], tables: &[u64]) {
        let (len, twiddles) = (data.len(), Twiddles::new(tables, true));
        debug_assert!(self.prime.bounds(data, 2));
        for part in data.chunks_exact_mut(1 << len.trailing_zeros()) {
            self.part::<true>(part, false, twiddles);
        }
        if !len.is_power_of_two() {
            self.thirds::<true>(data, &self.prime.cube_roots);
        }
        debug_assert!(self.prime.bounds(data, 4));
    }
}
