//! Between a search by degrees and linear algebra.

use crate::field::Cycles;
use crate::tuning::Tuning;

/// Where Berlekamp's method has a kernel: its cost, and that of a product at the same degree.
#[derive(Clone, Copy)]
pub struct Costs {
    pub berlekamp: Cycles,
    pub product: Cycles,
}

#[derive(Debug, PartialEq)]
pub enum Strategy {
    DistinctDegrees,
    /// First a search up to this degree, which is faster where all factors have low degrees.
    BerlekampAfter(usize),
    Berlekamp,
}

impl Strategy {
    /// No factor has a degree up to `searched`.
    pub fn of(costs: Option<Costs>, searched: usize, tuning: &Tuning) -> Self {
        const PRODUCTS_PER_DEGREE: u64 = 8;
        let Some(Costs { berlekamp, product }) = costs else { return Self::DistinctDegrees };
        match (berlekamp / tuning.search_share / (PRODUCTS_PER_DEGREE * product)) as usize {
            affordable if affordable > searched => Self::BerlekampAfter(affordable),
            _ => Self::Berlekamp,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_gets_its_share_of_the_time() {
        let (tuning, costs) =
            (Tuning { search_share: 10, ..Tuning::COMMON }, Costs { berlekamp: 4000, product: 10 });
        assert_eq!(Strategy::of(Some(costs), 1, &tuning), Strategy::BerlekampAfter(5));
        assert_eq!(Strategy::of(Some(costs), 5, &tuning), Strategy::Berlekamp);
        assert_eq!(Strategy::of(None, 0, &tuning), Strategy::DistinctDegrees);
    }
}
