//! Long products modulo p, through number-theoretic transforms modulo several primes (Pollard, "The fast
//! Fourier transform in a finite field", 1971).

mod butterflies;
mod crt;
mod rns;

pub use rns::{Plan, Rns};
