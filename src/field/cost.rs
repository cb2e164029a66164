//! Operation counts, from which the algorithms choose their methods and table sizes.

use crate::kernel::Term;

/// An estimate in processor cycles. Only ratios of these matter.
pub type Cycles = u64;

/// The fixed cost of one call into a kernel, with its reduction's latency.
pub const CALL_CYCLES: Cycles = 60;

/// With an operand this short, the schoolbook takes no more passes than the three transforms would.
pub const ALWAYS_SHORT: usize = 3;

/// The speed of a schoolbook kernel.
#[derive(Clone, Copy)]
pub struct Speed {
    /// Cycles for one product in each lane.
    pub cycles: Cycles,
    pub lanes: usize,
}

impl Speed {
    /// `products` products, which are summed into `results` results. A reduction costs two products.
    pub fn sums(self, products: u64, results: usize) -> Cycles {
        CALL_CYCLES
            + (products + 2 * results.max(self.lanes) as u64).saturating_mul(self.cycles) / self.lanes as u64
    }

    /// A whole product; each row wastes most of a vector.
    pub fn schoolbook(self, a: usize, b: usize) -> Cycles {
        self.sums(a.min(b) as u64 * (a.max(b) + self.lanes - 1) as u64, a + b)
    }

    /// Columns `start..start + len` of a sum of products.
    pub fn window(self, start: usize, len: usize, terms: &[Term]) -> Cycles {
        let triangle = |side: usize| (side as u64).pow(2).midpoint(side as u64);
        let area = |a: usize, b: usize, end: usize| {
            let part = |cut: usize| triangle(end.saturating_sub(cut));
            part(0) + part(a + b) - part(a) - part(b)
        };
        let products = |(a, b): &Term| {
            let waste = a.len().min(b.len()) * (self.lanes - 1);
            area(a.len(), b.len(), start + len) - area(a.len(), b.len(), start) + waste as u64
        };
        self.sums(terms.iter().map(products).sum(), len)
    }

    /// A whole product that is split down to `cutoff`.
    pub fn karatsuba(self, a: usize, b: usize, cutoff: usize) -> Cycles {
        let (mut short, long) = (a.min(b), a.max(b));
        if short <= cutoff {
            return self.schoolbook(a, b);
        }
        let mut products = long.div_ceil(short) as u64;
        while short > cutoff {
            (short, products) = (short.div_ceil(2), 3 * products);
        }
        products.saturating_mul(self.schoolbook(short, short))
    }
}
