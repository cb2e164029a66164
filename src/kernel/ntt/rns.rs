//! Long products modulo p, as cyclic convolutions modulo several transform primes.
//!
//! This file chooses the primes and lengths and holds their constants; the loops are in `crt`.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};
use once_cell::race::OnceBox;

use super::butterflies::{self, Factor, Prime};
use super::crt::{Basis, Channel, Converter, CrtLoops, Operand};
use crate::kernel::montgomery::{IntegerModulus, Sums};
use crate::kernel::{Cpu, View, ViewMut, with_lanes};
use crate::number::{big, prime::is_prime_word};
use crate::runtime::{Buffer, Result, job, parallel, try_box, try_collect};

/// No transform is longer than 3 * 2^this.
const MAX_LOG: u32 = 28;
/// Plans with tables up to this many words stay with the field; longer ones are rebuilt for each use.
const CACHED_WORDS: usize = 1 << 18;
/// Words after each prime's values: room for a last vector, and an offset between cache sets.
const PADDING: usize = 8;
const VECTORS_PER_CHECKPOINT: usize = 64;
/// With fewer primes each, threads would spend longer passing data than they save.
const PRIMES_PER_THREAD: usize = 2;

/// The residue number systems for one prime p, built on demand and without locks.
pub struct Rns {
    p: BigUint,
    loops: Box<dyn CrtLoops>,
    digits: usize,
    digit_bits: u32,
    rounds: usize,
    /// Every plan can sum this many products for each coefficient of its length.
    load: usize,
    /// Transforms of at least this many words are shared among threads.
    shared_words: usize,
    primes: OnceBox<Vec<u64>>,
    /// The basis of p alone, then those of all the primes, of all but one, and so on.
    bases: [OnceBox<Basis>; 5],
    plans: [OnceBox<Tables>; 2 * MAX_LOG as usize + 2],
}

/// What depends on the length.
struct Tables {
    twiddles: Buffer,
    /// For each prime, what turns an inverse transform into a coordinate: at full and half length.
    scales: Vec<[Factor; 2]>,
}

enum Held<'a> {
    Cached(&'a Tables),
    Own(Tables),
}

/// Cyclic convolutions of length `len`, and of half that.
pub struct Plan<'a> {
    rns: &'a Rns,
    basis: &'a Basis,
    tables: Held<'a>,
    pub len: usize,
}

impl Rns {
    /// For residues as `sums` stores them, in sums of up to `terms` full-length products.
    pub fn new(p: &BigUint, sums: &Sums, terms: usize, shared_words: usize, cpu: Cpu) -> Self {
        let modulus = IntegerModulus::new(p, sums.digit_bits, sums.digits);
        Self {
            p: p.clone(),
            loops: with_lanes!(cpu, integer, |lanes| Box::new(Converter { lanes, modulus })
                as Box<dyn CrtLoops>),
            digits: sums.digits,
            digit_bits: sums.digit_bits,
            rounds: sums.rounds,
            load: terms,
            shared_words,
            primes: OnceBox::new(),
            bases: Default::default(),
            plans: std::array::from_fn(|_| OnceBox::new()),
        }
    }

    /// p, if it is itself a transform prime for this length.
    fn own_prime(&self, len: usize) -> Option<u64> {
        self.p.to_u64().filter(|&p| p >> (self.digit_bits - 2) == 0 && (p - 1).is_multiple_of(len as u64))
    }

    /// The length of the plan for `needed` coefficients.
    pub fn length_for(&self, needed: usize) -> usize {
        let power = needed.next_power_of_two().max(2 * butterflies::MIN_PART);
        let three_quarters = power / 4 * 3;
        let loses_own_prime = self.own_prime(power).is_some() && self.own_prime(three_quarters).is_none();
        let fits = needed <= three_quarters && power >= 8 * butterflies::MIN_PART;
        if fits && !(loses_own_prime && self.estimate_primes(three_quarters) > 1) {
            three_quarters
        } else {
            power
        }
    }

    /// About how many primes a plan of this length has.
    pub fn estimate_primes(&self, len: usize) -> usize {
        let bits = 2 * self.p.bits() + u64::from((len * self.load).ilog2());
        if self.own_prime(len).is_some() { 1 } else { bits.div_ceil(u64::from(self.digit_bits) - 2) as usize }
    }

    /// The first of `candidates` whose product can hold the sums of a plan of length `len`.
    fn enough(&self, candidates: impl Iterator<Item = u64>, len: usize) -> Option<Vec<u64>> {
        let bound = (&self.p - 1u32).pow(2) * len * self.load;
        let (mut product, mut primes) = (BigUint::one(), Vec::new());
        for prime in candidates {
            product *= prime;
            primes.push(prime);
            if usable(&product, primes.len()) > bound {
                return Some(primes);
            }
        }
        None
    }

    /// Primes just under a quarter of the digit base, with as many roots of unity as so many can have.
    fn search_primes(&self) -> Vec<u64> {
        let top = 1u64 << (self.digit_bits - 2);
        let with_roots = |log: u32| {
            let step = 3u64 << log;
            let candidates =
                (top / 2 / step + 1..=(top - 2) / step).rev().map(|multiple| multiple * step + 1);
            self.enough(candidates.filter(|&q| is_prime_word(q)), 3 << log)
        };
        (0..=MAX_LOG).rev().find_map(with_roots).expect("the limit on p leaves enough primes")
    }

    fn basis(&self, len: usize) -> Result<Option<&Basis>> {
        if let Some(p) = self.own_prime(len) {
            return self.bases[0].get_or_try_init(|| try_box(self.build_basis(&[p])?)).map(Some);
        }
        let all = self.primes.get_or_try_init(|| try_box(self.search_primes()))?;
        let primes = self.enough(all.iter().copied(), len);
        let Some(primes) = primes.filter(|primes| primes.iter().all(|q| (q - 1).is_multiple_of(len as u64)))
        else {
            return Ok(None);
        };
        self.bases[1 + all.len() - primes.len()]
            .get_or_try_init(|| try_box(self.build_basis(&primes)?))
            .map(Some)
    }

    fn build_basis(&self, primes: &[u64]) -> Result<Basis> {
        let (p, bits, digits) = (&self.p, self.digit_bits, self.digits);
        let product: BigUint = primes.iter().product();
        let (rounds_in, rounds_out) =
            (if digits <= 3 { 1 } else { 2 }, if primes.len() <= 4 { 1 } else { 2 });
        // A product of two stored residues has one factor R too many; the reduction takes others.
        let r = (BigUint::one() << (bits as usize * self.rounds)) % p;
        let adjust = (big::invert(&r, p) << (bits * rounds_out)) % p;
        let mut weights = Buffer::zeroed((primes.len() + 1) * digits)?;
        let mut rows = weights.chunks_exact_mut(digits);
        let mut set_next_weight = |value: &BigUint| {
            let row = rows.next().expect("a row for each prime and one more");
            row.copy_from_slice(&big::digits(&(value % p * &adjust % p), bits, digits));
        };
        let channels = try_collect(primes.iter().map(|&q| {
            job::checkpoint(digits * digits)?;
            let (prime, cofactor) = (Prime::new(q, bits), &product / q);
            let (modulus, base) = (prime.modulus, (1 << bits) % q);
            set_next_weight(&cofactor);
            let mut place_values = Buffer::scratch(digits)?;
            let mut value = modulus.pow(base, rounds_in);
            place_values.fill_with(|| {
                let next = modulus.mul(value, base);
                std::mem::replace(&mut value, next)
            });
            Ok(Channel {
                coordinate: modulus.mul(modulus.invert((cofactor % q).to_u64().expect("below q")), base),
                fraction: ((1u128 << (2 * bits - 3)) / u128::from(q)) as u64,
                copies: digits == 1 && *p <= (4 * q).into(),
                two_rounds: rounds_in == 2,
                place_values,
                prime,
            })
        }))?;
        set_next_weight(&(p - &product % p));
        let capacity = match primes {
            [only] if *p == (*only).into() => None,
            _ => (usable(&product, primes.len()) / (p - 1u32).pow(2)).to_usize(),
        };
        Ok(Basis { channels, weights, two_rounds: rounds_out == 2, capacity: capacity.unwrap_or(usize::MAX) })
    }

    fn build_tables(&self, basis: &Basis, len: usize) -> Result<Tables> {
        let words = butterflies::table_words(1 << len.trailing_zeros());
        let mut twiddles = Buffer::scratch(basis.channels.len() * words)?;
        let scales = try_collect(basis.channels.iter().zip(twiddles.chunks_exact_mut(words)).map(
            |(channel, table)| {
                job::checkpoint(words)?;
                self.loops.fill_tables(&channel.prime, table);
                let (prime, q) = (&channel.prime, channel.prime.modulus.value());
                let inverse = |len: usize| q - (q - 1) / len as u64;
                Ok([len, len / 2]
                    .map(|len| prime.factor(prime.modulus.mul(channel.coordinate, inverse(len)))))
            },
        ))?;
        Ok(Tables { twiddles, scales })
    }

    /// A plan of length at least `needed`, unless the primes lack the roots of unity.
    pub fn plan(&self, needed: usize) -> Result<Option<Plan<'_>>> {
        let len = self.length_for(needed);
        let Some(slot) =
            self.plans.get(2 * len.trailing_zeros() as usize + usize::from(!len.is_power_of_two()))
        else {
            return Ok(None);
        };
        if let Some(tables) = slot.get() {
            let matches = |basis: &&Basis| basis.channels.len() == tables.scales.len();
            let candidates = if self.own_prime(len).is_some() { &self.bases[..1] } else { &self.bases[1..] };
            let basis = candidates.iter().filter_map(OnceBox::get).find(matches);
            return Ok(basis.map(|basis| Plan { rns: self, basis, tables: Held::Cached(tables), len }));
        }
        let Some(basis) = self.basis(len)? else { return Ok(None) };
        let tables = self.build_tables(basis, len)?;
        let tables = match tables.twiddles.len() <= CACHED_WORDS {
            true => Held::Cached(slot.get_or_try_init(|| try_box(tables))?),
            false => Held::Own(tables),
        };
        Ok(Some(Plan { rns: self, basis, tables, len }))
    }
}

/// The integers that `count` primes with this product can recover: several need a margin for rounding.
fn usable(product: &BigUint, count: usize) -> BigUint {
    (product - 1u32) >> u32::from(count > 1)
}

impl Plan<'_> {
    fn tables(&self) -> &Tables {
        match &self.tables {
            Held::Cached(tables) => tables,
            Held::Own(tables) => tables,
        }
    }

    fn twiddles(&self, prime: usize) -> &[u64] {
        let words = butterflies::table_words(1 << self.len.trailing_zeros());
        &self.tables().twiddles[prime * words..][..words]
    }

    /// How many products of coefficients one result may sum.
    pub fn capacity(&self) -> usize {
        self.basis.capacity
    }

    /// The words of a spectrum of length `len`.
    pub fn words(&self, len: usize) -> usize {
        self.basis.channels.len() * (len + PADDING)
    }

    /// How many threads work on a spectrum. Each always takes the same primes, so that only the
    /// coefficients and the coordinates pass between their caches.
    fn shares(&self, len: usize) -> usize {
        let primes = self.basis.channels.len();
        if primes * len >= self.rns.shared_words {
            job::free_threads().min(primes / PRIMES_PER_THREAD).max(1)
        } else {
            1
        }
    }

    /// Runs `task` on each prime's number and its part of a spectrum.
    fn for_each_prime(
        &self,
        spectrum: &mut [u64],
        len: usize,
        task: impl Fn(usize, &mut [u64]) + Sync,
    ) -> Result<()> {
        let (count, stride, shares) = (self.basis.channels.len(), len + PADDING, self.shares(len));
        let parts = ViewMut::new(spectrum, count, stride, stride);
        parallel::for_each_share(count, shares, |mut primes| {
            primes.try_for_each(|prime| {
                // SAFETY: each prime has its own plane.
                task(prime, unsafe { parts.alias() }.plane(prime));
                job::checkpoint(len)
            })
        })
    }

    /// The spectrum of `a`, at this plan's length or half of it, which `a` must not exceed.
    pub fn forward(&self, spectrum: &mut [u64], len: usize, a: View) -> Result<()> {
        self.for_each_prime(spectrum, len, |prime, values| {
            self.rns.loops.forward(&self.basis.channels[prime], self.twiddles(prime), &mut values[..len], a);
        })
    }

    /// Sets `out` to the coefficients from `start` on of a sum of products, modulo x^`len` - 1.
    /// The spectra have that length, or the plan's where `len` is half of it.
    pub fn inverse(&self, out: ViewMut, start: usize, len: usize, terms: &[(&[u64], &[u64])]) -> Result<()> {
        assert!(start + out.len() <= len && out.planes() == self.rns.digits);
        let (count, mut sum) = (self.basis.channels.len(), Buffer::scratch(self.words(len))?);
        let wanted = start..start + out.len();
        self.for_each_prime(&mut sum, len, |prime, values| {
            let operand = |spectrum| Operand::new(spectrum, prime, count, len, PADDING);
            let term = |index: usize| (operand(terms[index].0), operand(terms[index].1));
            let (channel, scale) =
                (&self.basis.channels[prime], self.tables().scales[prime][usize::from(len < self.len)]);
            self.rns.loops.multiply(channel, &mut values[..len], terms.len(), &term);
            self.rns.loops.inverse(channel, self.twiddles(prime), values, len, wanted.clone(), scale);
        })?;
        let coordinates = View::new(&sum, count, len + PADDING, len + PADDING).skip(start);
        parallel::for_each_share(out.len().div_ceil(PADDING), self.shares(len), |vectors| {
            for first in vectors.clone().step_by(VECTORS_PER_CHECKPOINT) {
                let columns = first * PADDING..vectors.end.min(first + VECTORS_PER_CHECKPOINT) * PADDING;
                // SAFETY: each share writes its own columns.
                let mut out = unsafe { out.alias() };
                self.rns.loops.recombine(
                    self.basis,
                    out.columns(columns.clone()),
                    coordinates.skip(columns.start),
                );
                job::checkpoint(columns.len() * count)?;
            }
            Ok(())
        })
    }
}
