//! 32 bytes, mapped by a shuffle for each half of a byte.

use std::arch::x86_64::*;

use super::{Bytes, Pair, intrinsics};
use crate::kernel::lanes::{ByteLanes, apply_byte_map};

/// The shuffles of `fold_down` within 16 lanes. A negative index gives zero.
static FOLDS: [[i8; 16]; 4] = {
    let (mut folds, mut index) = ([[-1; 16]; 4], 0);
    while index < 64 {
        let (bit, lane) = (index / 16, index % 16);
        if lane >> bit & 1 == 0 {
            folds[bit][lane] = (lane | 1 << bit) as i8;
        }
        index += 1;
    }
    folds
};

impl ByteLanes for Bytes {
    type Vector = __m256i;
    /// The images of the 16 low halves, then of the 16 high halves.
    type Map = [u64; 4];
    const COUNT: usize = 32;

    #[inline(always)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        self.0.run(body)
    }

    fn map(self, images: [u8; 8]) -> [u64; 4] {
        let entry = |index: usize| apply_byte_map(images, (index as u8 % 16) << (index / 16 * 4));
        std::array::from_fn(|word| u64::from_le_bytes(std::array::from_fn(|byte| entry(8 * word + byte))))
    }

    intrinsics! {
        fn apply(map: &[u64; 4], a: __m256i) -> __m256i {
            let (tables, mask) = (map.as_ptr().cast::<__m128i>(), _mm256_set1_epi8(15));
            let (low, high) = (_mm256_and_si256(a, mask), _mm256_and_si256(_mm256_srli_epi16(a, 4), mask));
            _mm256_xor_si256(
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(tables)), low),
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(tables.add(1))), high),
            )
        }
        fn splat(byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn zip(a: __m256i, b: __m256i) -> Pair {
            let (low, high) = (_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b));
            (_mm256_permute2x128_si256(low, high, 0x20), _mm256_permute2x128_si256(low, high, 0x31))
        }
        fn fold_down(a: __m256i, bit: u32) -> __m256i {
            match FOLDS.get(bit as usize) {
                Some(fold) => _mm256_shuffle_epi8(a, _mm256_broadcastsi128_si256(_mm_loadu_si128(fold.as_ptr().cast()))),
                None => _mm256_permute2x128_si256(a, a, 0x81),
            }
        }
        fn widen(pairs: &[u8]) -> __m256i { _mm256_cvtepu16_epi64(_mm_loadl_epi64(pairs[..8].as_ptr().cast())) }
        fn zeros(a: __m256i) -> u64 { (_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, _mm256_setzero_si256())) as u32).into() }
    }
}
