//! The loops of a residue number system: into it, products inside it, and back.
//!
//! An integer X below half the product Q of the primes q_i has the coordinates
//! y_i = X (Q/q_i)^-1 mod q_i, and X = sum y_i Q/q_i - t Q with t = floor(sum y_i/q_i).
//! Reducing the constants modulo p gives X mod p as one sum of products (Bernstein and Sorenson, "Modular
//! exponentiation via the explicit Chinese remainder theorem", 2007).

use std::mem::MaybeUninit;
use std::ops::Range;

use super::butterflies::{Factor, Ntt, Prime};
use crate::kernel::lanes::IntegerLanes;
use crate::kernel::montgomery::{IntegerModulus, MAX_COLUMNS, filled};
use crate::kernel::{View, ViewMut};
use crate::runtime::Buffer;

/// One prime q of a basis. R is the digit base.
pub struct Channel {
    pub prime: Prime,
    /// R^j for each digit j, times R for each round of reduction.
    pub place_values: Buffer,
    pub two_rounds: bool,
    /// Whether residues modulo p are already below 4q.
    pub copies: bool,
    /// R (Q/q)^-1 mod q; the R undoes the reduction of the pointwise product.
    pub coordinate: u64,
    /// floor(R^2 / 8q): the high digit of its product with y is y/q in fixed point.
    pub fraction: u64,
}

pub struct Basis {
    pub channels: Vec<Channel>,
    /// The digits of each Q/q_i and then of -Q, modulo p and scaled for the reduction.
    pub weights: Buffer,
    pub two_rounds: bool,
    /// How many products of residues modulo p an integer X may sum.
    pub capacity: usize,
}

/// One prime's values in a spectrum, perhaps of twice the length that is wanted.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    values: &'a [u64],
    /// The distance between power-of-two parts.
    step: usize,
}

impl<'a> Operand<'a> {
    #[inline]
    pub fn new(spectrum: &'a [u64], prime: usize, primes: usize, len: usize, padding: usize) -> Self {
        let doubling = usize::from(spectrum.len() != primes * (len + padding));
        let own_len = len << doubling;
        Self {
            values: &spectrum[prime * (own_len + padding)..][..own_len],
            step: 1 << own_len.trailing_zeros(),
        }
    }
}

/// The loops on one back end.
pub trait CrtLoops: Send + Sync {
    fn fill_tables(&self, prime: &Prime, tables: &mut [u64]);

    /// Reduces `a` modulo the prime and transforms it.
    fn forward(&self, channel: &Channel, tables: &[u64], values: &mut [u64], a: View);

    /// Sets `values` to the sum of the pointwise products of `count` terms, over R.
    fn multiply<'a>(
        &self,
        channel: &Channel,
        values: &mut [u64],
        count: usize,
        term: &dyn Fn(usize) -> (Operand<'a>, Operand<'a>),
    );

    /// Transforms `len` values back, and scales those that are wanted.
    fn inverse(
        &self,
        channel: &Channel,
        tables: &[u64],
        values: &mut [u64],
        len: usize,
        wanted: Range<usize>,
        scale: Factor,
    );

    /// From coordinates, with a spare vector after them, to residues modulo p.
    fn recombine(&self, basis: &Basis, out: ViewMut, coordinates: View);
}

pub struct Converter<L> {
    pub lanes: L,
    pub modulus: IntegerModulus,
}

impl<L: IntegerLanes> Converter<L> {
    /// Reduces `N` vectors of `a` from column `first` on into [0, 4q). The sum of three digits times
    /// their place values is below 3 R q, so one round does; after two, any sum is below 2q.
    #[inline(always)]
    fn reduce_columns<const N: usize>(&self, channel: &Channel, values: &mut [u64], a: View, first: usize) {
        let (lanes, ntt) = (self.lanes, Ntt::new(self.lanes, &channel.prime));
        let (values, mut sums) = (&mut values[first..first + N * L::COUNT], [lanes.wide_zero(); N]);
        assert!(a.planes() == channel.place_values.len() && first + (N - 1) * L::COUNT < a.len());
        for (digit, &place_value) in channel.place_values.iter().enumerate() {
            for (n, sum) in sums.iter_mut().enumerate() {
                let (column, left) =
                    (first + n * L::COUNT, if n + 1 < N { L::COUNT } else { a.len() - first - n * L::COUNT });
                // SAFETY: by the assertion, the plane exists and only the last vector can be short.
                let vector = unsafe { lanes.load_up_to(a.at(digit, column), left) };
                *sum = lanes.mul_add(*sum, vector, lanes.splat(place_value));
            }
        }
        for (n, &sum) in sums.iter().enumerate() {
            let once = ntt.montgomery(lanes.split(sum));
            let reduced = if channel.two_rounds { ntt.montgomery((once, lanes.zero())) } else { once };
            // SAFETY: `values` is N vectors long.
            unsafe { lanes.store(values.as_mut_ptr().add(n * L::COUNT), reduced) };
        }
    }

    /// Up to four products of values below q sum to less than R q, so the result is below 2q.
    #[inline(always)]
    fn multiply_terms<const N: usize>(
        &self,
        ntt: Ntt<L>,
        values: &mut [u64],
        terms: [(&[u64], &[u64]); N],
        add: bool,
    ) {
        let lanes = self.lanes;
        assert!(terms.iter().all(|(a, b)| a.len().min(b.len()) >= values.len()));
        for at in (0..values.len() / L::COUNT).map(|vector| vector * L::COUNT) {
            // SAFETY: by the assertion, every slice has this vector.
            unsafe {
                let (mut sum, mut whole) = (lanes.wide_zero(), lanes.zero());
                for (a, b) in terms {
                    let (a, b) = (lanes.load(a.as_ptr().add(at)), lanes.load(b.as_ptr().add(at)));
                    match L::DIGIT_BITS {
                        32 => whole = lanes.add(whole, lanes.mul_low(a, b)),
                        _ => sum = lanes.mul_add(sum, a, b),
                    }
                }
                let sum = if L::DIGIT_BITS == 32 { (whole, lanes.zero()) } else { lanes.split(sum) };
                let (target, product) = (values.as_mut_ptr().add(at), ntt.montgomery(sum));
                lanes.store(target, if add { ntt.add(lanes.load(target), product) } else { product });
            }
        }
    }

    /// Adds digits `first..first + N` of the weighted sum to `columns`.
    ///
    /// # Safety
    /// Every plane of `coordinates` has a vector at `column`.
    #[inline(always)]
    unsafe fn add_weighted_digits<const N: usize>(
        &self,
        basis: &Basis,
        (coordinates, column, excess): (View, usize, L::Vector),
        columns: &mut [L::Vector],
        first: usize,
    ) {
        let (lanes, digits, primes) = (self.lanes, columns.len() - 2, coordinates.planes());
        let (weights, mut sums) =
            (&basis.weights[first..primes * digits + first + N], [lanes.wide_zero(); N]);
        for prime in 0..primes + usize::from(primes > 1) {
            // SAFETY: the caller vouches for the vector, and `weights` was cut to cover the last row.
            unsafe {
                let coordinate =
                    if prime < primes { lanes.load(coordinates.at(prime, column)) } else { excess };
                for (n, sum) in sums.iter_mut().enumerate() {
                    *sum = lanes.mul_add(
                        *sum,
                        coordinate,
                        lanes.splat(*weights.get_unchecked(prime * digits + n)),
                    );
                }
            }
        }
        for (n, &sum) in sums.iter().enumerate() {
            let (low, high) = lanes.split(sum);
            columns[first + n] = lanes.add(columns[first + n], low);
            columns[first + n + 1] = high;
        }
    }

    /// The weighted sum of four coordinates is below R p, and of any number below R^2 p.
    #[inline(always)]
    fn recombine_digits<const COLUMNS: usize>(
        &self,
        basis: &Basis,
        out: ViewMut,
        coordinates: View,
        digits: usize,
    ) {
        let lanes = self.lanes;
        assert!(
            coordinates.len() >= out.len().next_multiple_of(L::COUNT)
                && coordinates.planes() == basis.channels.len()
        );
        debug_assert!(
            (basis.channels.iter().enumerate())
                .all(|(index, channel)| channel.prime.bounds(&coordinates.plane(index)[..out.len()], 1))
        );
        let mut storage = [const { MaybeUninit::uninit() }; COLUMNS];
        let (columns, spare) = filled(&mut storage, 2 * digits + 2, lanes.zero()).split_at_mut(digits + 2);
        for column in (0..out.len()).step_by(L::COUNT) {
            // SAFETY: by the assertion the coordinates have this vector; `out` has `digits` planes.
            unsafe {
                // X/Q is below a half and the truncations lose far less than a quarter.
                let point = L::DIGIT_BITS - 3;
                let mut fractions = (lanes.zero(), lanes.splat(1 << (point - 2)));
                if basis.channels.len() > 1 {
                    for (prime, channel) in basis.channels.iter().enumerate() {
                        let coordinate = lanes.load(coordinates.at(prime, column));
                        fractions = lanes.mul_add_split(fractions, coordinate, lanes.splat(channel.fraction));
                    }
                }
                let source = (coordinates, column, lanes.shift_right(fractions.1, point));
                columns[0] = lanes.zero();
                columns[digits + 1] = lanes.zero();
                for tile in 0..digits / 4 {
                    self.add_weighted_digits::<4>(basis, source, columns, 4 * tile);
                }
                match digits % 4 {
                    1 => self.add_weighted_digits::<1>(basis, source, columns, digits - 1),
                    2 => self.add_weighted_digits::<2>(basis, source, columns, digits - 2),
                    3 => self.add_weighted_digits::<3>(basis, source, columns, digits - 3),
                    _ => {}
                }
                if basis.two_rounds {
                    self.modulus.round(lanes, &mut columns[..=digits]);
                    for index in 0..=digits {
                        columns[index] = columns[index + 1];
                    }
                }
                self.modulus.round(lanes, &mut columns[..=digits]);
                self.modulus.settle(lanes, &mut columns[1..=digits], spare);
                for digit in 0..digits {
                    lanes.store_up_to(out.at(digit, column), columns[digit + 1], out.len() - column);
                }
            }
        }
    }
}

impl<L: IntegerLanes> CrtLoops for Converter<L> {
    fn fill_tables(&self, prime: &Prime, tables: &mut [u64]) {
        self.lanes.run(
            #[inline(always)]
            || Ntt::new(self.lanes, prime).fill_tables(tables),
        );
    }

    fn forward(&self, channel: &Channel, tables: &[u64], values: &mut [u64], a: View) {
        self.lanes.run(
            #[inline(always)]
            || {
                let mut first = 0;
                if channel.copies && !a.is_empty() {
                    values[..a.len()].copy_from_slice(a.plane(0));
                    first = a.len();
                }
                while first + 4 * L::COUNT <= a.len() {
                    self.reduce_columns::<4>(channel, values, a, first);
                    first += 4 * L::COUNT;
                }
                while first < a.len() {
                    self.reduce_columns::<1>(channel, values, a, first);
                    first += L::COUNT;
                }
                Ntt::new(self.lanes, &channel.prime).forward(values, a.len(), tables);
            },
        );
    }

    fn multiply<'a>(
        &self,
        channel: &Channel,
        values: &mut [u64],
        count: usize,
        term: &dyn Fn(usize) -> (Operand<'a>, Operand<'a>),
    ) {
        self.lanes.run(
            #[inline(always)]
            || {
                let (ntt, part_len) =
                    (Ntt::new(self.lanes, &channel.prime), 1 << values.len().trailing_zeros());
                if count == 0 {
                    values.fill(0);
                }
                for (part, values) in values.chunks_exact_mut(part_len).enumerate() {
                    for first in (0..count).step_by(4) {
                        let term = |offset: usize| {
                            let (a, b) = term(first + offset);
                            (&a.values[part * a.step..], &b.values[part * b.step..])
                        };
                        match count - first {
                            1 => self.multiply_terms::<1>(ntt, values, std::array::from_fn(term), first > 0),
                            2 => self.multiply_terms::<2>(ntt, values, std::array::from_fn(term), first > 0),
                            3 => self.multiply_terms::<3>(ntt, values, std::array::from_fn(term), first > 0),
                            _ => self.multiply_terms::<4>(ntt, values, std::array::from_fn(term), first > 0),
                        }
                    }
                }
            },
        );
    }

    fn inverse(
        &self,
        channel: &Channel,
        tables: &[u64],
        values: &mut [u64],
        len: usize,
        wanted: Range<usize>,
        scale: Factor,
    ) {
        self.lanes.run(
            #[inline(always)]
            || {
                let ntt = Ntt::new(self.lanes, &channel.prime);
                ntt.inverse(&mut values[..len], tables);
                let whole_vectors = wanted.start / L::COUNT * L::COUNT..wanted.end.next_multiple_of(L::COUNT);
                for vector in values[whole_vectors].chunks_exact_mut(L::COUNT) {
                    // SAFETY: the chunk is a vector long.
                    unsafe {
                        self.lanes
                            .store(vector.as_mut_ptr(), ntt.scale(self.lanes.load(vector.as_ptr()), scale))
                    };
                }
            },
        );
    }

    fn recombine(&self, basis: &Basis, out: ViewMut, coordinates: View) {
        self.lanes.run(
            #[inline(always)]
            || match out.planes() {
                1 => self.recombine_digits::<4>(basis, out, coordinates, 1),
                2 => self.recombine_digits::<6>(basis, out, coordinates, 2),
                3 => self.recombine_digits::<8>(basis, out, coordinates, 3),
                digits => self.recombine_digits::<{ MAX_COLUMNS + 2 }>(basis, out, coordinates, digits),
            },
        );
    }
}
