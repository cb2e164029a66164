//! The largest inputs that the library accepts. Anything larger is refused at once, with
//! [`ErrorKind::Limit`](crate::ErrorKind::Limit).

/// The highest degree of a polynomial over GF(2).
pub const MAX_DEGREE_GF2: usize = 1 << 28;
/// The highest degree of a polynomial over any other field.
pub const MAX_DEGREE: usize = 1 << 24;
/// The most bits in a field's characteristic.
pub const MAX_PRIME_BITS: usize = 10240;
/// The highest k in GF(2^k).
pub const MAX_BINARY_EXTENSION_DEGREE: usize = 16384;
/// The highest k in GF(p^k) for odd p.
pub const MAX_EXTENSION_DEGREE: usize = 1024;
/// The most 64-bit words in one element of GF(p^k).
pub const MAX_ELEMENT_WORDS: usize = 2048;
/// The most threads that one call uses.
pub const MAX_THREADS: usize = 256;
