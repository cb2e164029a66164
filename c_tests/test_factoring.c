// Known answers, and each family of fields on each back end.
#include "families.h"

static void check_binary(const ff_ctx *gf2, uint64_t bits, const uint64_t *expected, size_t count) {
    ff_poly *f;
    ff_factors *factors;
    bool irreducible;
    CHECK_OK(ff_poly_from_bits(gf2, &bits, 1, &f));
    CHECK_OK(ff_factor(gf2, f, &factors));
    CHECK(ff_factors_len(factors) == count);
    for (size_t i = 0; i < count; i++) {
        CHECK_OK(ff_poly_bits(ff_factors_poly(factors, i), &bits, 1));
        CHECK(bits == expected[i] && ff_factors_multiplicity(factors, i) == 1);
    }
    CHECK_OK(ff_is_irreducible(gf2, f, &irreducible));
    CHECK(irreducible == (count == 1));
    ff_free(factors);
    ff_free(f);
}

static void codes_and_checksums(void) {
    const uint64_t crc32c[] = {0x3, 0xF5B4253F}, crc32[] = {0x104C11DB7}, golay[] = {0x3, 0xAE3, 0xC75};
    ff_ctx *gf2 = open_field(&FAMILIES[0]);
    check_binary(gf2, 0x11EDC6F41, crc32c, COUNT(crc32c));
    check_binary(gf2, crc32[0], crc32, COUNT(crc32));
    check_binary(gf2, 1 << 23 | 1, golay, COUNT(golay));
    ff_free(gf2);
}

// NTRU Prime's x^761 - x - 1 is irreducible modulo 4591.
static void ntru_prime(void) {
    const uint64_t exponents[] = {761, 1, 0}, coeffs[] = {1, 4590, 4590};
    ff_ctx *ctx;
    ff_poly *f;
    ff_factors *factors;
    bool irreducible = false;
    CHECK_OK(ff_ctx_new(4591, 0, &ctx));
    CHECK_OK(ff_poly_from_terms(ctx, exponents, 3, coeffs, 3, &f));
    CHECK_OK(ff_is_irreducible(ctx, f, &irreducible));
    CHECK_OK(ff_factor(ctx, f, &factors));
    CHECK(irreducible && ff_factors_len(factors) == 1 && ff_poly_degree(ff_factors_poly(factors, 0)) == 761);
    ff_free(factors);
    ff_free(f);
    ff_free(ctx);
}

// x^3 (x - 1)^2 has the same roots in every field.
static void repeated_roots(const ff_ctx *ctx) {
    const int64_t ints[] = {0, 0, 0, 1, -2, 1};
    ff_poly *f;
    ff_roots *roots;
    CHECK_OK(ff_poly_from_ints(ctx, ints, COUNT(ints), &f));
    CHECK_OK(ff_find_roots(ctx, f, &roots));
    CHECK(ff_roots_len(roots) == 2);
    for (size_t i = 0; i < 2; i++) {
        uint64_t value[WIDEST], expected[WIDEST] = {i};
        CHECK_OK(ff_roots_value(roots, i, value, WIDEST));
        CHECK(memcmp(value, expected, sizeof value) == 0 && ff_roots_multiplicity(roots, i) == 3 - i);
    }
    ff_free(roots);
    ff_free(f);
}

// In its own extension the modulus has k roots, and the least is `a`.
static void the_modulus_splits(const ff_ctx *ctx, const family *field) {
    size_t size = ff_ctx_element_words(ctx), prime_size = ff_ctx_characteristic_words(ctx);
    uint64_t coeffs[COUNT(field->coeffs) * WIDEST] = {0}, least[WIDEST], a[WIDEST] = {0};
    for (size_t i = 0; i < field->terms; i++) coeffs[i * size] = field->coeffs[i * prime_size];
    if (field->p[0] == 2) a[0] = 2;
    else a[prime_size] = 1;
    ff_poly *f;
    ff_roots *roots;
    CHECK_OK(ff_poly_from_terms(ctx, field->exponents, field->terms, coeffs, field->terms * size, &f));
    CHECK_OK(ff_find_roots(ctx, f, &roots));
    CHECK_OK(ff_roots_value(roots, 0, least, WIDEST));
    CHECK(ff_roots_len(roots) == ff_ctx_degree(ctx) && memcmp(least, a, sizeof a) == 0);
    ff_free(roots);
    ff_free(f);
}

static void the_three_calls_agree(const ff_ctx *ctx, const ff_poly *f) {
    ff_factors *factors;
    ff_roots *roots;
    CHECK_OK(ff_factor(ctx, f, &factors));
    CHECK_OK(ff_find_roots(ctx, f, &roots));
    int64_t degree = 0, previous = 1;
    size_t linear = 0;
    for (size_t i = 0; i < ff_factors_len(factors); i++) {
        const ff_poly *factor = ff_factors_poly(factors, i);
        bool irreducible = false;
        CHECK_OK(ff_is_irreducible(ctx, factor, &irreducible));
        CHECK(irreducible && ff_poly_degree(factor) >= previous);
        previous = ff_poly_degree(factor);
        degree += previous * (int64_t)ff_factors_multiplicity(factors, i);
        linear += previous == 1;
    }
    CHECK(degree == ff_poly_degree(f) && linear == ff_roots_len(roots));
    ff_free(roots);
    ff_free(factors);
}

static void back_ends_and_seeds_agree(ff_ctx *ctx, const ff_poly *f) {
    uint64_t expected = solve(ctx, f);
    int32_t best = ff_ctx_backend(ctx);
    for (int32_t cap = FF_BACKEND_PORTABLE; cap <= FF_BACKEND_AVX512; cap++) {
        const uint64_t seed[4] = {1, 2, 3, (uint64_t)cap};
        CHECK_OK(ff_ctx_set_seed(ctx, seed, 4));
        CHECK_OK(ff_ctx_limit_backend(ctx, cap));
        CHECK(ff_ctx_backend(ctx) == (cap < best ? cap : best) && solve(ctx, f) == expected);
    }
}

int main(void) {
    codes_and_checksums();
    ntru_prime();
    EACH_FAMILY(field) {
        ff_ctx *ctx = open_field(field);
        ff_poly *f = seeded_poly(ctx, field->degree / 5, 1);
        repeated_roots(ctx);
        if (field->terms > 0) the_modulus_splits(ctx, field);
        the_three_calls_agree(ctx, f);
        back_ends_and_seeds_agree(ctx, f);
        ff_free(f);
        ff_free(ctx);
    }
    return 0;
}
