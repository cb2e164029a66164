//! The C ABI. `include/fffactor.h` is generated from the comments here, in the order of the modules.
//!
//! All pointer conversion and panic handling is in `boundary` and `handle`; each exported function
//! is a few plain lines. The header's conventions are every function's safety contract.

#![allow(non_camel_case_types)]

mod boundary;
mod handle;

mod status;

mod context;

mod settings;

mod algorithm;

mod polynomial;

mod text;

mod factoring;

mod batch;

mod decoder;

mod secret;

mod stages;

mod arithmetic;

mod algebra;

mod elements;

mod units;

mod tower;

mod construct;

mod order;

/// cbindgen:ignore
#[cfg(test)]
mod tests;
