// One field for each kind of arithmetic, seeded polynomials over them, and digests of results.
#ifndef FAMILIES_H
#define FAMILIES_H

#include "check.h"

#define ONES UINT64_MAX
// The most words in an element of these fields.
#define WIDEST 5

typedef struct {
    const char *name;
    uint64_t p[4];
    // The modulus as terms, the leading one first; none for a prime field.
    size_t terms;
    uint64_t exponents[5], coeffs[5];
    // A degree that is past the schoolbook methods, and still takes only milliseconds to factor.
    size_t degree;
} family;

static const family FAMILIES[] = {
    {"GF(2)", {2}, 0, {0}, {0}, 3000},
    {"GF(3)", {3}, 0, {0}, {0}, 500},
    {"GF(4591)", {4591}, 0, {0}, {0}, 400},
    {"GF(2^64 - 59)", {ONES - 58}, 0, {0}, {0}, 250},
    {"GF(2^255 - 19)", {ONES - 18, ONES, ONES, ONES >> 1}, 0, {0}, {0}, 70},
    {"GF(2^8)", {2}, 5, {8, 4, 3, 1, 0}, {1, 1, 1, 1, 1}, 250},
    {"GF(2^163)", {2}, 5, {163, 7, 6, 3, 0}, {1, 1, 1, 1, 1}, 60},
    {"GF(3^5)", {3}, 3, {5, 1, 0}, {1, 2, 1}, 120},
    {"GF(2013265921^4)", {2013265921}, 2, {4, 0}, {1, 2013265921 - 11}, 60},
    {"GF((2^127 - 1)^2)", {ONES, ONES >> 1}, 2, {2, 0}, {1, 0, 1, 0}, 40},
};

#define EACH_FAMILY(item) for (const family *item = FAMILIES; item < FAMILIES + COUNT(FAMILIES); item++)

static inline ff_ctx *open_field(const family *field) {
    ff_ctx *base, *extension;
    ff_poly *modulus;
    CHECK_OK(ff_ctx_new_big(field->p, COUNT(field->p), 1, &base));
    if (field->terms == 0) return base;
    size_t words = field->terms * ff_ctx_element_words(base);
    CHECK_OK(ff_poly_from_terms(base, field->exponents, field->terms, field->coeffs, words, &modulus));
    CHECK_OK(ff_ctx_new_extension(base, modulus, &extension));
    ff_free(modulus);
    ff_free(base);
    return extension;
}

static inline uint64_t *new_words(size_t count) {
    uint64_t *words = (uint64_t *)calloc(count + 1, sizeof *words);
    CHECK(words != NULL);
    return words;
}

// A monic polynomial with seeded coefficients.
static inline ff_poly *seeded_poly(const ff_ctx *ctx, size_t degree, uint64_t seed) {
    seed += base_seed();
    size_t size = ff_ctx_element_words(ctx), prime_size = ff_ctx_characteristic_words(ctx);
    size_t spare_bits = (64 - ff_ctx_degree(ctx) % 64) % 64;
    uint64_t *p = new_words(prime_size), *words = new_words((degree + 1) * size);
    CHECK_OK(ff_ctx_characteristic(ctx, p, prime_size));
    for (size_t i = 0; i < degree * size; i++) {
        words[i] = next_random(&seed);
        if (p[0] == 2 && (i + 1) % size == 0) words[i] >>= spare_bits;
        if (p[0] != 2 && (i + 1) % prime_size == 0) words[i] %= p[prime_size - 1];
    }
    words[degree * size] = 1;
    ff_poly *f;
    CHECK_OK(ff_poly_from_coeffs(ctx, words, (degree + 1) * size, &f));
    free(words);
    free(p);
    return f;
}

static inline uint64_t mix(uint64_t digest, uint64_t word) {
    digest ^= word;
    return next_random(&digest);
}

// Digests a factorization and frees it. This allocates nothing, so it works where memory is short.
static inline uint64_t digest_factors(const ff_ctx *ctx, ff_factors *factors) {
    uint64_t digest = 0, element[FF_MAX_ELEMENT_WORDS];
    size_t size = ff_ctx_element_words(ctx);
    for (size_t i = 0; i < ff_factors_len(factors); i++) {
        const ff_poly *factor = ff_factors_poly(factors, i);
        digest = mix(digest, ff_factors_multiplicity(factors, i));
        for (int64_t exponent = 0; exponent <= ff_poly_degree(factor); exponent++) {
            CHECK_OK(ff_poly_coeff(factor, (size_t)exponent, element, size));
            for (size_t j = 0; j < size; j++) digest = mix(digest, element[j]);
        }
    }
    ff_free(factors);
    return digest;
}

// Digests a list of roots and frees it.
static inline uint64_t digest_roots(const ff_ctx *ctx, ff_roots *roots) {
    uint64_t digest = 0, element[FF_MAX_ELEMENT_WORDS];
    size_t size = ff_ctx_element_words(ctx);
    for (size_t i = 0; i < ff_roots_len(roots); i++) {
        CHECK_OK(ff_roots_value(roots, i, element, size));
        digest = mix(digest, ff_roots_multiplicity(roots, i));
        for (size_t j = 0; j < size; j++) digest = mix(digest, element[j]);
    }
    ff_free(roots);
    return digest;
}

// Factors `f`, finds its roots and tests it, up to the first failure. Success gives a digest of all three.
static inline ff_status try_solve(const ff_ctx *ctx, const ff_poly *f, uint64_t *digest) {
    ff_factors *factors;
    ff_roots *roots;
    bool irreducible = false;
    ff_status status = ff_factor(ctx, f, &factors);
    CHECK((status == FF_OK) == (factors != NULL));
    if (status != FF_OK) return status;
    *digest = digest_factors(ctx, factors);
    status = ff_find_roots(ctx, f, &roots);
    CHECK((status == FF_OK) == (roots != NULL));
    if (status != FF_OK) return status;
    *digest = mix(*digest, digest_roots(ctx, roots));
    status = ff_is_irreducible(ctx, f, &irreducible);
    *digest = mix(*digest, irreducible);
    return status;
}

static inline uint64_t solve(const ff_ctx *ctx, const ff_poly *f) {
    uint64_t digest = 0;
    CHECK_OK(try_solve(ctx, f, &digest));
    return digest;
}

#endif
