//! The roots of a polynomial over a small field, by looking: in a table, or at every element.

mod binary;
mod chien;
mod horner;
mod quartic;

pub use self::binary::BinarySearch;
pub use self::chien::Chien;
pub use self::horner::Horner;
use super::Space;

/// The most elements of a field of odd order that is searched.
pub const MOST_POINTS: usize = 256;

pub trait Search: Send + Sync {
    /// The words of working space for up to `len` coefficients.
    fn space(&self, len: usize) -> usize;

    /// Whether [`roots`](Self::roots) answers every polynomial from degree 3 up to this one.
    fn answers(&self, degree: usize) -> bool;

    /// Writes the distinct roots to the start of `out`, which has room for the degree's, and returns their words; or
    /// leaves the polynomial to be split. All are in canonical words.
    fn roots(&self, f: &[u64], out: &mut [u64], space: Space) -> Option<usize>;
}
