//! A prime of one word, whose scalar loops beat the vectors on a few coefficients.

use super::{Costs, Euclid, Method, Representation, Wanted};
use crate::field::CALL_CYCLES;
use crate::field::prime::{PrimeField, WordPrime};
use crate::kernel::montgomery::words;
use crate::poly::{Poly, Ring};
use crate::runtime::{Result, try_box};

/// The room on the stack for each remainder.
const MOST_COEFFICIENTS: usize = 24;

impl Representation for PrimeField<WordPrime> {
    fn divide(&self, ring: &Ring, a: &Poly, b: &Poly, wanted: Wanted) -> Result<(Poly, Poly)> {
        let (n, len) = (b.degree(), a.len() + 1 - b.len());
        if n.min(len) > ring.tuning().word_division {
            return ring.divide_by_reciprocal(a, b, wanted);
        }
        let mut quotient = ring.scratch(len)?;
        self.residues.quotient(quotient.view_mut(), a.view(), b.view())?;
        ring.checkpoint(a)?;
        let remainder = match wanted.remainder {
            true => ring.sub(&ring.slice(a, 0..n)?, &ring.mul_window(&quotient, b, 0, n)?)?,
            false => ring.zero(),
        };
        Ok((quotient, remainder))
    }

    fn euclid_step(&self, ring: &Ring, euclid: &mut Euclid) -> Result<()> {
        let (word, lens) = (&self.residues, euclid.pair.each_ref().map(Poly::len));
        if lens[0] > ring.tuning().word_euclid.min(MOST_COEFFICIENTS) {
            return euclid.divide(ring);
        }
        let (mut a, mut b) = ([0; MOST_COEFFICIENTS], [0; MOST_COEFFICIENTS]);
        word.read(&mut a, euclid.pair[0].view());
        word.read(&mut b, euclid.pair[1].view());
        let record = |gap: usize, leading: u64| {
            let constant = || {
                let mut constant = ring.scratch(1)?;
                word.write(constant.view_mut(), &[leading]);
                Ok(constant)
            };
            euclid.character.as_mut().map_or(Ok(()), |character| character.record_step(ring, gap, constant))
        };
        let remainders = words::euclid(word.p, &mut a[..lens[0]], &mut b[..lens[1]], euclid.stop, record)?;
        for (out, words) in euclid.pair.iter_mut().zip(remainders) {
            out.reuse(words.len())?;
            word.write(out.view_mut(), words);
        }
        Ok(())
    }

    fn reduction<'r>(&'r self, ring: &'r Ring, f: &Poly) -> Result<(Method<'r>, Costs)> {
        let n = f.degree();
        if n > ring.tuning().word_modulus.min(words::MAX_DEGREE) {
            return Method::general(ring, f);
        }
        let (table, mul) = (try_box(self.residues.table(f.view()))?, CALL_CYCLES + 2 * (n * n) as u64);
        let costs = Costs { square: mul / 2, mul, prepared: mul, term: 2 * mul, reduce: 4 * mul };
        Ok((Method::Words(&self.residues, table), costs))
    }
}
