//! Berlekamp's linear system and its null space, over the primes whose entries pack tightly.

pub mod bits;
pub mod narrow;
