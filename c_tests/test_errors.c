// Each status, with a message that names the cause. FF_ERR_UNDECIDED takes long, and is in host/limits.c.
#include "families.h"

static void names(void) {
    for (ff_status status = FF_OK; status <= FF_ERR_INTERNAL; status++) {
        for (ff_status other = -1; other < status; other++) CHECK(strcmp(ff_strerror(status), ff_strerror(other)));
    }
    CHECK(strcmp(ff_strerror(INT32_MAX), "unknown status") == 0);
}

static void bad_fields(const ff_ctx *gf7, const ff_poly *zero) {
    // 2^128 + 1 passes the strong test to base 2, and 3215031751 that to bases 2, 3, 5 and 7.
    const uint64_t fermat[] = {1, 0, 1}, composites[] = {0, 1, 4, 561, 3215031751, ONES}, split[] = {6, 0, 1};
    ff_ctx *out = (ff_ctx *)&out, *aes = open_field(&FAMILIES[5]);
    ff_poly *f;
    for (size_t i = 0; i < COUNT(composites); i++) {
        CHECK_FAILS(ff_ctx_new(composites[i], 0, &out), FF_ERR_NOT_PRIME, "is not prime");
        CHECK(out == NULL);
    }
    CHECK_FAILS(ff_ctx_new_big(fermat, 3, 0, &out), FF_ERR_NOT_PRIME, "340282366920938463463374607431768211457");
    CHECK_FAILS(ff_ctx_new_big(NULL, 0, 0, &out), FF_ERR_NOT_PRIME, "0 is not prime");
    CHECK_FAILS(ff_ctx_new_extension(gf7, zero, &out), FF_ERR_ZERO_POLYNOMIAL, "zero polynomial");
    CHECK_FAILS(ff_ctx_modulus(gf7, &f), FF_ERR_BAD_ARGUMENT, "no modulus");
    for (size_t words = 1; words <= 3; words += 2) {
        CHECK_OK(ff_poly_from_coeffs(gf7, split, words, &f));
        CHECK_FAILS(ff_ctx_new_extension(gf7, f, &out), FF_ERR_REDUCIBLE_MODULUS, words > 1 ? "reducible" : "constant");
        ff_free(f);
    }
    f = seeded_poly(aes, 2, 0);
    CHECK_FAILS(ff_ctx_new_extension(gf7, f, &out), FF_ERR_FIELD_MISMATCH, "over GF(2^8), not GF(7)");
    ff_free(f);
    ff_free(aes);
}

static void bad_coefficients(const ff_ctx *gf7) {
    const uint64_t words[] = {1, 1, ONES, 0, 0};
    ff_ctx *big = open_field(&FAMILIES[4]), *aes = open_field(&FAMILIES[5]);
    ff_poly *f;
    CHECK_FAILS(ff_poly_from_coeffs(gf7, words, 3, &f), FF_ERR_BAD_ARGUMENT, "coefficient 2 is out of range");
    CHECK_FAILS(ff_poly_from_coeffs(aes, words, 3, &f), FF_ERR_BAD_ARGUMENT, "coefficient 2 is out of range");
    CHECK_FAILS(ff_poly_from_coeffs(big, FAMILIES[4].p, 4, &f), FF_ERR_BAD_ARGUMENT, "coefficient 0 is out");
    CHECK_FAILS(ff_poly_from_coeffs(big, words, 5, &f), FF_ERR_BAD_ARGUMENT, "not a whole number");
    CHECK_FAILS(ff_poly_from_terms(gf7, words, 2, NULL, 0, &f), FF_ERR_BAD_ARGUMENT, "1 is given twice");
    CHECK_FAILS(ff_poly_from_terms(gf7, words, 1, words, 2, &f), FF_ERR_BAD_ARGUMENT, "not 2 in all");
    CHECK_FAILS(ff_poly_from_terms(gf7, words + 2, 1, NULL, 0, &f), FF_ERR_LIMIT, "limit of 16777216");
    CHECK_FAILS(ff_poly_from_bits(gf7, words, 1, &f), FF_ERR_FIELD_MISMATCH, "GF(2), not GF(7)");
    CHECK_FAILS(ff_poly_parse(gf7, "x^2 + $", &f), FF_ERR_PARSE, "column 7");
    ff_free(aes);
    ff_free(big);
}

static void zero_and_constants(const ff_ctx *gf7, const ff_poly *zero) {
    uint64_t word = 5;
    ff_poly *five;
    ff_factors *factors;
    ff_roots *roots;
    bool irreducible[] = {true, true};
    CHECK_FAILS(ff_factor(gf7, zero, &factors), FF_ERR_ZERO_POLYNOMIAL, "no factorization");
    CHECK_FAILS(ff_find_roots(gf7, zero, &roots), FF_ERR_ZERO_POLYNOMIAL, "no list of roots");
    CHECK_OK(ff_poly_from_coeffs(gf7, &word, 1, &five));
    CHECK_OK(ff_is_irreducible(gf7, zero, &irreducible[0]));
    CHECK_OK(ff_is_irreducible(gf7, five, &irreducible[1]));
    CHECK_OK(ff_factor(gf7, five, &factors));
    CHECK_OK(ff_find_roots(gf7, five, &roots));
    CHECK(!irreducible[0] && !irreducible[1] && ff_factors_len(factors) == 0 && ff_roots_len(roots) == 0);
    word = 0;
    CHECK(ff_factors_unit(factors, &word, 1) == FF_OK && word == 5);
    CHECK(strstr(ff_last_error(), "no list of roots") != NULL);
    CHECK_FAILS(ff_roots_value(roots, 0, &word, 1), FF_ERR_BAD_ARGUMENT, "index 0 is out of range");
    ff_free(roots);
    ff_free(factors);
    ff_free(five);
}

static int32_t refuse(void *user_data, int32_t stage, uint64_t done, uint64_t total) {
    (void)user_data, (void)stage, (void)done, (void)total;
    return 1;
}

static void buffers_and_settings(ff_ctx *gf7) {
    uint64_t words[4] = {9};
    ff_poly *f = seeded_poly(gf7, 50, 0);
    ff_factors *factors;
    CHECK_FAILS(ff_poly_coeffs(f, words, 4), FF_ERR_BUFFER_TOO_SMALL, "needs 51");
    CHECK(words[0] == 9);
    CHECK_FAILS(ff_poly_bits(f, words, 4), FF_ERR_FIELD_MISMATCH, "GF(2), not GF(7)");
    CHECK_FAILS(ff_factor((const ff_ctx *)f, f, &factors), FF_ERR_BAD_ARGUMENT, "an ff_poly, not an ff_ctx");
    CHECK_FAILS(ff_ctx_set_seed(gf7, words, 3), FF_ERR_BAD_ARGUMENT, "4 words");
    CHECK_FAILS(ff_ctx_set_threads(gf7, 0), FF_ERR_BAD_ARGUMENT, "threads");
    CHECK_FAILS(ff_ctx_set_threads(gf7, FF_MAX_THREADS + 1), FF_ERR_BAD_ARGUMENT, "threads");
    CHECK_OK(ff_ctx_set_progress(gf7, refuse, NULL));
    CHECK_FAILS(ff_factor(gf7, f, &factors), FF_ERR_CANCELLED, "callback");
    CHECK_OK(ff_ctx_set_progress(gf7, NULL, NULL));
    CHECK_OK(ff_ctx_set_memory_limit(gf7, 1));
    CHECK_FAILS(ff_factor(gf7, f, &factors), FF_ERR_OUT_OF_MEMORY, "memory limit");
    ff_free(f);
}

int main(void) {
    ff_ctx *gf7;
    ff_poly *zero;
    CHECK(*ff_last_error() == '\0');
    CHECK_OK(ff_ctx_new(7, 0, &gf7));
    CHECK_OK(ff_poly_from_ints(gf7, NULL, 0, &zero));
    names();
    bad_fields(gf7, zero);
    bad_coefficients(gf7);
    zero_and_constants(gf7, zero);
    buffers_and_settings(gf7);
    ff_free(zero);
    ff_free(gf7);
    return 0;
}
