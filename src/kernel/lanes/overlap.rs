//! The part of one factor that a coefficient of the other meets, in a schoolbook product.

use super::Lanes;

/// The columns of b that column `index` of a takes to `width` columns of a b from `position` on.
#[derive(Clone, Copy)]
pub struct Overlap {
    /// The column for the first lane, which may be before b's start.
    offset: usize,
    /// The lanes whose columns exist.
    mask: u64,
    /// Whether that is all of them, where a masked load is the dearer one.
    is_whole: bool,
}

impl Overlap {
    /// `len` is b's. At least one lane's column exists, and `width` is below 64.
    #[inline(always)]
    pub fn new<L: Lanes>(position: usize, index: usize, len: usize, width: usize) -> Self {
        let offset = position.wrapping_sub(index);
        let (before, until) = (index.saturating_sub(position), len.wrapping_sub(offset));
        let mask = (u64::MAX << before) & !(u64::MAX << until.min(width));
        Self { offset, mask, is_whole: L::COUNT < 8 && before == 0 && until >= width }
    }

    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.is_whole
    }

    /// The same, for a branch in which the compiler should know that it [is whole](Self::is_whole).
    #[inline(always)]
    pub fn assume_whole(self) -> Self {
        Self { is_whole: true, ..self }
    }

    /// Vector `number` of those columns, with zeros for the missing ones.
    ///
    /// # Safety
    /// `plane` is the start of `len` words, and the vector lies within `width`.
    #[inline(always)]
    pub unsafe fn load<L: Lanes>(self, lanes: L, plane: *const u64, number: usize) -> L::Vector {
        let source = plane.wrapping_add(self.offset.wrapping_add(number * L::COUNT));
        // SAFETY: only columns that exist are read.
        unsafe {
            if self.is_whole {
                lanes.load(source)
            } else {
                lanes.load_masked(source, self.mask >> (number * L::COUNT))
            }
        }
    }
}
