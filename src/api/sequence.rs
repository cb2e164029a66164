//! Linear recurrences.

use super::{Context, Polynomial};
use crate::runtime::{Buffer, Result, Stage, job};
use crate::small::Task;

impl Context {
    /// The monic m of least degree for which the sum of m_i s_(j+i) is zero wherever the sequence s reaches. Its
    /// reversal is the connection polynomial, or error locator.
    ///
    /// With fewer than 2 deg m terms there are several. This one also fits the sequence padded with zeros to that
    /// length.
    pub fn berlekamp_massey(&self, sequence: &[u64]) -> Result<Polynomial> {
        let (field, ring, size) = (self.field(), self.field().ring(), self.field().element_words());
        let terms = if size == 1 { sequence.len() } else { sequence.len() / size };
        field.check_degree(terms as u64)?;
        field.check_elements(sequence, "term")?;
        let short = || {
            let found = |words: &[u64]| ring.unflattened(words, |words| Polynomial::copy_of(field, words));
            let solver = ring.short().solver_for(Task::Recurrence, terms)?;
            solver
                .map(|solver| ring.flattened(sequence, |sequence| solver.recurrence(sequence, found)))
                .transpose()
        };
        self.solve(Stage::Arithmetic, terms, short, || {
            let mut reversed = Buffer::zeroed(field.spec().words_for(terms))?;
            if field.spec().is_packed() {
                for (word, bits) in reversed.iter_mut().zip(sequence.rchunks(64)) {
                    *word = bits.iter().fold(0, |word, bit| word << 1 | bit);
                }
            } else {
                for (place, term) in reversed.rchunks_exact_mut(size).zip(sequence.chunks_exact(size)) {
                    place.copy_from_slice(term);
                }
            }
            job::checkpoint(sequence.len())?;
            field.export(&ring.recurrence(ring.import(&reversed)?, terms)?)
        })
    }
}
