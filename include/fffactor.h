// fffactor: factoring, irreducibility and roots of polynomials over any finite field.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// ELEMENTS
//   `words` always counts uint64_t values. A number of several words has the least significant
//   first. Coefficients ascend, the constant term first, and each takes ff_ctx_element_words words:
//
//     GF(p)           the residue, in as many words as p needs
//     GF(2^k)         bit i is the coefficient of a^i, in ceil(k / 64) words
//     GF(p^k), p odd  k residues of GF(p), the coefficient of a^0 first
//
//   Here `a` is a root of the field's modulus. An element's value is the integer sum of
//   digit_i * p^i. An element out of range is refused, never reduced.
//
// RESULTS
//   Factors are sorted by degree, then by the values of their coefficients from the leading one
//   down. Roots are sorted by value. So neither depends on the seed, the algorithm, the number of
//   threads or the processor.
//
// ARGUMENTS
//   A pointer is NULL or valid, and a handle is NULL or not yet freed. An array may be NULL if its
//   length is 0. Input is copied. A function that writes words refuses an array that is too short
//   with FF_ERR_BUFFER_TOO_SMALL, and fills the rest of a longer one with zeros.
//
// FAILURES
//   A call that can fail returns an ff_status, and ff_last_error gives the cause. It then sets a
//   handle output to NULL. An accessor with no status returns 0, -1, false or NULL for a bad handle
//   or index. Each function lists its own failures; besides those, any may give
//
//     FF_ERR_BAD_ARGUMENT    NULL, a handle of the wrong kind, an index or a value out of range
//     FF_ERR_FIELD_MISMATCH  a polynomial over a field that differs from the context's
//     FF_ERR_LIMIT           an input or a result over an FF_MAX_ limit
//     FF_ERR_OUT_OF_MEMORY, FF_ERR_CANCELLED, FF_ERR_INTERNAL
//
//   The library never prints or exits, and a failed call leaks nothing.
//
// OWNERSHIP AND THREADS
//   ff_free frees every handle that comes out through an `out` argument. A handle keeps its field
//   alive, so the order does not matter. Threads may share any handle that is passed as const; a
//   setter needs its context to itself. A polynomial works with any context of an equal field.
//
// The library is not constant-time and does not wipe memory.

#ifndef FFFACTOR_H
#define FFFACTOR_H

// Generated from src/ffi by cbindgen. `make header` refreshes it.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The highest degree of a polynomial over GF(2). A later release may raise any limit.
#define FF_MAX_DEGREE_GF2 268435456

// The highest degree of a polynomial over any other field.
#define FF_MAX_DEGREE 16777216

// The most bits in a field's characteristic.
#define FF_MAX_PRIME_BITS 10240

// The highest k in GF(2^k).
#define FF_MAX_BINARY_EXTENSION_DEGREE 16384

// The highest k in GF(p^k) for odd p.
#define FF_MAX_EXTENSION_DEGREE 1024

// The most words in one element of GF(p^k).
#define FF_MAX_ELEMENT_WORDS 2048

// The most threads that one call uses.
#define FF_MAX_THREADS 256

// Back end: plain code, for any processor. All back ends give the same results.
#define FF_BACKEND_PORTABLE 0

// Back end: AVX2 with BMI2 and PCLMULQDQ.
#define FF_BACKEND_AVX2 1

// Back end: AVX-512 with IFMA, VNNI and VPCLMULQDQ.
#define FF_BACKEND_AVX512 2

// Stage: polynomial arithmetic outside any other stage. Later releases may add stages.
#define FF_STAGE_ARITHMETIC 0

// Stage: square-free factorization.
#define FF_STAGE_SQUARE_FREE 1

// Stage: distinct-degree factorization.
#define FF_STAGE_DISTINCT_DEGREE 2

// Stage: equal-degree factorization.
#define FF_STAGE_EQUAL_DEGREE 3

// Stage: root finding.
#define FF_STAGE_ROOTS 4

// Stage: an irreducibility test.
#define FF_STAGE_IRREDUCIBILITY 5

// Stage: Berlekamp's linear algebra.
#define FF_STAGE_LINEAR_ALGEBRA 6

// Stage: a search through candidate polynomials.
#define FF_STAGE_SEARCH 7

// Stage: primality tests and integer factoring.
#define FF_STAGE_INTEGER_FACTORING 8

// Stage: a batch of polynomials.
#define FF_STAGE_BATCH 9

// A field, a seed and settings. Threads may share one, but a setter needs it to itself.
typedef struct ff_ctx ff_ctx;

// An immutable factorization: a unit, and distinct monic factors with multiplicities.
typedef struct ff_factors ff_factors;

// An immutable polynomial.
typedef struct ff_poly ff_poly;

// An immutable list of distinct roots with multiplicities.
typedef struct ff_roots ff_roots;

// The outcome of a call: `FF_OK`, or one of the `FF_ERR_` constants. The numbers are permanent.
typedef int32_t ff_status;

// Hears that a call has taken `done` of at most `total` steps (0 if unknown) of an `FF_STAGE_`.
// Returns 0 to go on, or anything else to cancel. It may call the library, but must not change or
// free the running call's handles, throw, or `longjmp`.
typedef int32_t (*ff_progress_fn)(void *user_data, int32_t stage, uint64_t done, uint64_t total);

// Success.
#define FF_OK 0

// NULL, a handle of the wrong kind, an index or value out of range, or a broken precondition.
#define FF_ERR_BAD_ARGUMENT 1

// The characteristic is not prime, or the order is not a prime power.
#define FF_ERR_NOT_PRIME 2

// An extension field's modulus is not irreducible.
#define FF_ERR_REDUCIBLE_MODULUS 3

// An argument belongs to another field.
#define FF_ERR_FIELD_MISMATCH 4

// The call has no answer for the zero polynomial.
#define FF_ERR_ZERO_POLYNOMIAL 5

// Text could not be read.
#define FF_ERR_PARSE 6

// The caller's buffer cannot hold the result.
#define FF_ERR_BUFFER_TOO_SMALL 7

// An input or a result is over one of the `FF_MAX_` limits.
#define FF_ERR_LIMIT 8

// The system or the context's memory limit refused an allocation.
#define FF_ERR_OUT_OF_MEMORY 9

// The progress callback or the time limit stopped the call.
#define FF_ERR_CANCELLED 10

// The answer needs integer factors that were not found within the budget.
#define FF_ERR_UNDECIDED 11

// The method does not apply to this field.
#define FF_ERR_UNSUPPORTED 12

// A fault in the library. The handles are intact.
#define FF_ERR_INTERNAL 13

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Frees a handle of any kind, on any thread and in any order. NULL and borrowed handles are left alone.
void ff_free(void *handle);

// A few words for a status: a static string, never NULL.
const char *ff_strerror(ff_status status);

// The cause of this thread's last failure, in UTF-8: never NULL, and empty before the first.
// The next failure on this thread overwrites it. The wording may change between releases.
const char *ff_last_error(void);

// The library's version, "major.minor.patch": a static string.
const char *ff_version(void);

// Makes a context for GF(p). `seed` keys all randomness; factors and roots do not depend on it.
//
// Fails with `FF_ERR_NOT_PRIME`.
ff_status ff_ctx_new(uint64_t p, uint64_t seed, struct ff_ctx **out);

// Makes a context for GF(p), for a prime of `words` words. Primality is checked by the
// Baillie-PSW test, which no composite is known to pass.
//
// Fails with `FF_ERR_NOT_PRIME` or `FF_ERR_LIMIT`.
ff_status ff_ctx_new_big(const uint64_t *p, size_t words, uint64_t seed, struct ff_ctx **out);

// Makes a context for GF(p)[a] / (modulus), with the seed and settings of `base`. The modulus is
// an irreducible polynomial over the prime field `base`, and need not be monic.
//
// Fails with `FF_ERR_REDUCIBLE_MODULUS`, `FF_ERR_ZERO_POLYNOMIAL`, `FF_ERR_LIMIT`, or
// `FF_ERR_UNSUPPORTED` if `base` is itself an extension.
ff_status ff_ctx_new_extension(const struct ff_ctx *base, const struct ff_poly *modulus, struct ff_ctx **out);

// Copies a context with its seed and settings. This is cheap: the field is shared.
ff_status ff_ctx_clone(const struct ff_ctx *ctx, struct ff_ctx **out);

// The words in one element of the field.
size_t ff_ctx_element_words(const struct ff_ctx *ctx);

// The words in the characteristic p.
size_t ff_ctx_characteristic_words(const struct ff_ctx *ctx);

// Writes the characteristic p, which takes `ff_ctx_characteristic_words` words.
ff_status ff_ctx_characteristic(const struct ff_ctx *ctx, uint64_t *out, size_t words);

// k, where the field has p^k elements.
size_t ff_ctx_degree(const struct ff_ctx *ctx);

// Makes the monic modulus of an extension field, as a polynomial over GF(p).
//
// Fails with `FF_ERR_BAD_ARGUMENT` for a prime field, which has none.
ff_status ff_ctx_modulus(const struct ff_ctx *ctx, struct ff_poly **out);

// Makes a context for the subfield GF(p), with the seed and settings of `ctx`.
ff_status ff_ctx_prime_subfield(const struct ff_ctx *ctx, struct ff_ctx **out);

// Whether two contexts have equal fields: the same prime and the same monic modulus.
bool ff_ctx_same_field(const struct ff_ctx *a, const struct ff_ctx *b);

// Sets the full 256-bit seed from exactly 4 words: the ChaCha20 key, in little-endian order.
// The 64-bit seed of a constructor is the first word, followed by zeros.
ff_status ff_ctx_set_seed(struct ff_ctx *ctx, const uint64_t *seed, size_t words);

// Writes the 4 words of the seed.
ff_status ff_ctx_seed(const struct ff_ctx *ctx, uint64_t *out, size_t words);

// Uses the fastest back end that the processor can run, but none above the `FF_BACKEND_` `cap`.
// A new context has no cap.
ff_status ff_ctx_limit_backend(struct ff_ctx *ctx, int32_t cap);

// The `FF_BACKEND_` in use.
int32_t ff_ctx_backend(const struct ff_ctx *ctx);

// Lets one call use up to `threads` threads, the caller's included: 1 (the default) to
// `FF_MAX_THREADS`. Results are the same, and no thread outlives a call.
ff_status ff_ctx_set_threads(struct ff_ctx *ctx, size_t threads);

// The most threads that one call uses.
size_t ff_ctx_threads(const struct ff_ctx *ctx);

// Limits the bytes that one call allocates for polynomials and tables; 0 (the default) is no limit.
// Tables shrink to fit, trading time for space, before a call fails with `FF_ERR_OUT_OF_MEMORY`.
ff_status ff_ctx_set_memory_limit(struct ff_ctx *ctx, size_t bytes);

// The memory limit in bytes, or 0.
size_t ff_ctx_memory_limit(const struct ff_ctx *ctx);

// Limits the time of each call, which then fails with `FF_ERR_CANCELLED`; 0 (the default) is no limit.
ff_status ff_ctx_set_time_limit(struct ff_ctx *ctx, uint64_t milliseconds);

// The time limit in milliseconds, or 0.
uint64_t ff_ctx_time_limit(const struct ff_ctx *ctx);

// Has each call report to `callback`, on the calling thread: when a stage first comes up, and then
// about every 10 ms. NULL removes it. Clones and extensions of the context inherit both pointers.
ff_status ff_ctx_set_progress(struct ff_ctx *ctx, ff_progress_fn callback, void *user_data);

// Makes a polynomial from `words` words of elements, the constant term first. Leading zeros are fine.
//
// Fails with `FF_ERR_BAD_ARGUMENT`, naming its index, if an element is out of range.
ff_status ff_poly_from_coeffs(const struct ff_ctx *ctx,
                              const uint64_t *coeffs,
                              size_t words,
                              struct ff_poly **out);

// Makes a polynomial from `count` signed integers, the constant term first, each reduced modulo p.
ff_status ff_poly_from_ints(const struct ff_ctx *ctx,
                            const int64_t *ints,
                            size_t count,
                            struct ff_poly **out);

// Makes a polynomial over GF(2) from packed bits: bit i % 64 of word i / 64 is the coefficient of x^i.
//
// Fails with `FF_ERR_FIELD_MISMATCH` over any other field.
ff_status ff_poly_from_bits(const struct ff_ctx *ctx,
                            const uint64_t *bits,
                            size_t words,
                            struct ff_poly **out);

// Makes a polynomial from `count` terms in any order. `coeffs` holds an element for each, `words`
// words in all; NULL and 0 make every coefficient 1.
//
// Fails with `FF_ERR_BAD_ARGUMENT` if an exponent is given twice.
ff_status ff_poly_from_terms(const struct ff_ctx *ctx,
                             const uint64_t *exponents,
                             size_t count,
                             const uint64_t *coeffs,
                             size_t words,
                             struct ff_poly **out);

// Copies a polynomial: for instance a borrowed one, so that it outlives its owner.
ff_status ff_poly_clone(const struct ff_poly *f, struct ff_poly **out);

// The degree; -1 for zero.
int64_t ff_poly_degree(const struct ff_poly *f);

// Writes the coefficients, the constant term first: (degree + 1) * `ff_ctx_element_words` words.
ff_status ff_poly_coeffs(const struct ff_poly *f, uint64_t *out, size_t words);

// Writes the coefficient of x^`exponent`, which is zero above the degree.
ff_status ff_poly_coeff(const struct ff_poly *f, size_t exponent, uint64_t *out, size_t words);

// Writes a polynomial over GF(2) as packed bits: (degree + 64) / 64 words.
//
// Fails with `FF_ERR_FIELD_MISMATCH` over any other field.
ff_status ff_poly_bits(const struct ff_poly *f, uint64_t *out, size_t words);

// Factors `f` into a unit and monic irreducibles. A constant is a unit with no factors.
//
// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
ff_status ff_factor(const struct ff_ctx *ctx, const struct ff_poly *f, struct ff_factors **out);

// The number of distinct factors.
size_t ff_factors_len(const struct ff_factors *factors);

// A factor, borrowed: it lives as long as `factors`.
const struct ff_poly *ff_factors_poly(const struct ff_factors *factors, size_t index);

// The power to which a factor occurs.
size_t ff_factors_multiplicity(const struct ff_factors *factors, size_t index);

// Writes the unit: the leading coefficient of the polynomial that was factored.
ff_status ff_factors_unit(const struct ff_factors *factors, uint64_t *out, size_t words);

// Tests whether `f` is irreducible, without factoring it. Zero and the other constants are not.
ff_status ff_is_irreducible(const struct ff_ctx *ctx, const struct ff_poly *f, bool *out);

// Finds the roots of `f` in the field, without factoring it.
//
// Fails with `FF_ERR_ZERO_POLYNOMIAL`.
ff_status ff_find_roots(const struct ff_ctx *ctx, const struct ff_poly *f, struct ff_roots **out);

// The number of distinct roots.
size_t ff_roots_len(const struct ff_roots *roots);

// Writes a root.
ff_status ff_roots_value(const struct ff_roots *roots, size_t index, uint64_t *out, size_t words);

// The multiplicity of a root.
size_t ff_roots_multiplicity(const struct ff_roots *roots, size_t index);

// Factors `count` polynomials, across the context's threads. Item i gets `statuses[i]`, and
// `out[i]` is its new handle or NULL. Free those handles whatever the call returns.
//
// Returns `FF_OK` if every item succeeded, and otherwise the first failure's status. The time and
// memory limits apply to the batch as a whole, and cancellation fails every item.
ff_status ff_factor_batch(const struct ff_ctx *ctx,
                          const struct ff_poly *const *polys,
                          size_t count,
                          struct ff_factors **out,
                          ff_status *statuses);

// Tests `count` polynomials, as `ff_factor_batch` factors them. A failed item gets false.
ff_status ff_is_irreducible_batch(const struct ff_ctx *ctx,
                                  const struct ff_poly *const *polys,
                                  size_t count,
                                  bool *out,
                                  ff_status *statuses);

// Finds the roots of `count` polynomials, as `ff_factor_batch` factors them.
ff_status ff_find_roots_batch(const struct ff_ctx *ctx,
                              const struct ff_poly *const *polys,
                              size_t count,
                              struct ff_roots **out,
                              ff_status *statuses);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FFFACTOR_H */
