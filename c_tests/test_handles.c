// Constructors, accessors, settings and ownership.
#include "families.h"

// Frees `f`, which must have these words.
static void check_coeffs(ff_poly *f, int64_t degree, const uint64_t *expected, size_t words) {
    uint64_t found[16];
    memset(found, 0xFF, sizeof found);
    CHECK(ff_poly_degree(f) == degree);
    CHECK_OK(ff_poly_coeffs(f, found, COUNT(found)));
    for (size_t i = 0; i < COUNT(found); i++) CHECK(found[i] == (i < words ? expected[i] : 0));
    ff_free(f);
}

static void constructors(void) {
    const uint64_t coeffs[] = {6, 0, 6, 3, 0, 0}, exponents[] = {2, 3, 0}, terms[] = {6, 3, 6};
    const uint64_t ones[] = {1, 0, 1, 1}, bits[] = {0xD, 0};
    const int64_t ints[] = {-1, 7, INT64_MIN, 10, -14};
    ff_ctx *gf7, *gf2 = open_field(&FAMILIES[0]), *big = open_field(&FAMILIES[4]);
    ff_poly *f;
    uint64_t words[2];
    CHECK_OK(ff_ctx_new(7, 0, &gf7));

    CHECK_OK(ff_poly_from_coeffs(gf7, coeffs, COUNT(coeffs), &f));
    CHECK(ff_poly_coeff(f, 3, words, 2) == FF_OK && words[0] == 3 && words[1] == 0);
    CHECK(ff_poly_coeff(f, SIZE_MAX, words, 1) == FF_OK && words[0] == 0);
    check_coeffs(f, 3, coeffs, 4);
    CHECK_OK(ff_poly_from_ints(gf7, ints, COUNT(ints), &f));
    check_coeffs(f, 3, coeffs, 4);
    CHECK_OK(ff_poly_from_terms(gf7, exponents, 3, terms, 3, &f));
    check_coeffs(f, 3, coeffs, 4);
    CHECK_OK(ff_poly_from_terms(gf7, exponents, 3, NULL, 0, &f));
    check_coeffs(f, 3, ones, 4);
    CHECK_OK(ff_poly_from_coeffs(gf7, NULL, 0, &f));
    CHECK_OK(ff_poly_coeffs(f, NULL, 0));
    check_coeffs(f, -1, NULL, 0);

    CHECK_OK(ff_poly_from_bits(gf2, bits, 2, &f));
    CHECK(ff_poly_bits(f, words, 2) == FF_OK && words[0] == 0xD && words[1] == 0);
    check_coeffs(f, 3, ones, 4);

    const uint64_t minus_one[] = {ONES - 19, ONES, ONES, ONES >> 1, 7};
    CHECK_OK(ff_poly_from_ints(big, ints, 2, &f));
    check_coeffs(f, 1, minus_one, COUNT(minus_one));
    ff_free(big);
    ff_free(gf2);
    ff_free(gf7);
}

static void fields_read_back(void) {
    const size_t element_words[] = {1, 1, 1, 1, 4, 1, 3, 5, 4, 4};
    EACH_FAMILY(field) {
        ff_ctx *ctx = open_field(field), *twin = open_field(field), *base, *rebuilt;
        ff_poly *modulus;
        uint64_t p[4];
        CHECK(ff_ctx_element_words(ctx) == element_words[field - FAMILIES]);
        CHECK(ff_ctx_characteristic_words(ctx) == (field->p[2] ? 4u : field->p[1] ? 2u : 1u));
        CHECK(ff_ctx_characteristic(ctx, p, 4) == FF_OK && memcmp(p, field->p, sizeof p) == 0);
        CHECK(ff_ctx_degree(ctx) == (field->terms ? field->exponents[0] : 1));
        CHECK_OK(ff_ctx_prime_subfield(ctx, &base));
        CHECK(ff_ctx_same_field(ctx, twin) && ff_ctx_same_field(ctx, base) == (field->terms == 0));
        if (field->terms > 0) {
            CHECK_OK(ff_ctx_modulus(ctx, &modulus));
            CHECK_OK(ff_ctx_new_extension(base, modulus, &rebuilt));
            CHECK(ff_ctx_same_field(ctx, rebuilt));
            ff_free(rebuilt);
            ff_free(modulus);
        }
        ff_poly *f = seeded_poly(twin, 4, 0);
        CHECK(solve(ctx, f) == solve(twin, f));
        ff_free(f);
        ff_free(base);
        ff_free(twin);
        ff_free(ctx);
    }
}

static void check_settings(const ff_ctx *ctx, const uint64_t *seed, size_t threads, size_t bytes, uint64_t time) {
    uint64_t found[4];
    CHECK(ff_ctx_seed(ctx, found, 4) == FF_OK && memcmp(found, seed, sizeof found) == 0);
    CHECK(ff_ctx_threads(ctx) == threads && ff_ctx_memory_limit(ctx) == bytes && ff_ctx_time_limit(ctx) == time);
}

static void settings_are_inherited(void) {
    const uint64_t short_seed[4] = {42}, seed[4] = {1, 2, 3, 4}, not_monic[] = {3, 0, 3}, monic[] = {1, 0, 1};
    ff_ctx *ctx, *before, *heirs[3];
    ff_poly *modulus;
    CHECK_OK(ff_ctx_new(7, 42, &ctx));
    CHECK_OK(ff_ctx_clone(ctx, &before));
    CHECK_OK(ff_ctx_set_seed(ctx, seed, 4));
    CHECK_OK(ff_ctx_set_threads(ctx, FF_MAX_THREADS));
    CHECK_OK(ff_ctx_set_memory_limit(ctx, SIZE_MAX));
    CHECK_OK(ff_ctx_set_time_limit(ctx, UINT64_MAX));
    CHECK_OK(ff_ctx_limit_backend(ctx, FF_BACKEND_PORTABLE));
    check_settings(before, short_seed, 1, 0, 0);

    CHECK_OK(ff_poly_from_coeffs(ctx, not_monic, 3, &modulus));
    CHECK_OK(ff_ctx_clone(ctx, &heirs[0]));
    CHECK_OK(ff_ctx_new_extension(ctx, modulus, &heirs[1]));
    CHECK_OK(ff_ctx_prime_subfield(heirs[1], &heirs[2]));
    ff_free(modulus);
    CHECK_OK(ff_ctx_modulus(heirs[1], &modulus));
    check_coeffs(modulus, 2, monic, 3);
    for (size_t i = 0; i < COUNT(heirs); i++) {
        check_settings(heirs[i], seed, FF_MAX_THREADS, SIZE_MAX, UINT64_MAX);
        CHECK(ff_ctx_backend(heirs[i]) == FF_BACKEND_PORTABLE);
        ff_free(heirs[i]);
    }
    ff_free(before);
    ff_free(ctx);
}

// Frees a context, 3 (x + 1)^2 and its results, starting from each, and reads whatever is left.
static void any_order(size_t first, size_t step) {
    const uint64_t coeffs[] = {3, 6, 3}, linear[] = {1, 1};
    ff_ctx *ctx;
    ff_poly *f, *copy;
    ff_factors *factors;
    ff_roots *roots;
    uint64_t words[3];
    CHECK_OK(ff_ctx_new(7, 0, &ctx));
    CHECK_OK(ff_poly_from_coeffs(ctx, coeffs, 3, &f));
    CHECK_OK(ff_factor(ctx, f, &factors));
    CHECK_OK(ff_find_roots(ctx, f, &roots));
    const ff_poly *borrowed = ff_factors_poly(factors, 0);
    ff_free((void *)borrowed);
    CHECK_OK(ff_poly_clone(borrowed, &copy));

    void *handles[] = {ctx, f, factors, roots};
    for (size_t i = 0; i < 4; i++) {
        size_t next = (first + i * step) % 4;
        ff_free(handles[next]);
        handles[next] = NULL;
        CHECK(!handles[0] || ff_ctx_degree(ctx) == 1);
        CHECK(!handles[1] || (ff_poly_coeffs(f, words, 3) == FF_OK && words[1] == 6));
        CHECK(!handles[2] || (ff_factors_unit(factors, words, 1) == FF_OK && words[0] == 3));
        CHECK(!handles[2] || (ff_poly_degree(borrowed) == 1 && ff_factors_multiplicity(factors, 0) == 2));
        CHECK(!handles[3] || (ff_roots_value(roots, 0, words, 1) == FF_OK && words[0] == 6));
    }
    check_coeffs(copy, 1, linear, 2);
}

int main(void) {
    unsigned version[3];
    CHECK(sscanf(ff_version(), "%u.%u.%u", version, version + 1, version + 2) == 3);
    constructors();
    fields_read_back();
    settings_are_inherited();
    for (size_t i = 0; i < 8; i++) any_order(i % 4, i < 4 ? 1 : 3);
    ff_free(NULL);
    return 0;
}
