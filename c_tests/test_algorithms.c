// Choosing algorithms: the same factors from each, and refusals that change nothing.
#include "check.h"

// x^15 + 1 over GF(2), under the context's present settings.
static void check_factors(const ff_ctx *ctx) {
    const uint64_t input = 0x8001, expected[] = {0x3, 0x7, 0x13, 0x19, 0x1F};
    ff_poly *f;
    ff_factors *factors;
    bool irreducible;
    CHECK_OK(ff_poly_from_bits(ctx, &input, 1, &f));
    CHECK_OK(ff_factor(ctx, f, &factors));
    CHECK(ff_factors_len(factors) == COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++) {
        uint64_t bits;
        CHECK_OK(ff_poly_bits(ff_factors_poly(factors, i), &bits, 1));
        CHECK(bits == expected[i]);
        CHECK_OK(ff_is_irreducible(ctx, ff_factors_poly(factors, i), &irreducible));
        CHECK(irreducible);
    }
    CHECK_OK(ff_is_irreducible(ctx, f, &irreducible));
    CHECK(!irreducible);
    ff_free(factors);
    ff_free(f);
}

static void test_every_setting(void) {
    ff_ctx *ctx;
    CHECK_OK(ff_ctx_new(2, 0, &ctx));
    CHECK(ff_ctx_algorithm(ctx) == FF_ALGORITHM_AUTOMATIC);
    CHECK(ff_ctx_distinct_degree_method(ctx) == FF_DISTINCT_DEGREE_AUTOMATIC);
    CHECK(ff_ctx_irreducibility_test(ctx) == FF_IRREDUCIBILITY_AUTOMATIC);
    for (int32_t algorithm = 0; algorithm <= FF_ALGORITHM_SHOUP; algorithm++) {
        for (int32_t method = 0; method <= FF_DISTINCT_DEGREE_BABY_GIANT; method++) {
            int32_t test = (algorithm + method) % (FF_IRREDUCIBILITY_BEN_OR + 1);
            CHECK_OK(ff_ctx_set_algorithm(ctx, algorithm));
            CHECK_OK(ff_ctx_set_distinct_degree_method(ctx, method));
            CHECK_OK(ff_ctx_set_irreducibility_test(ctx, test));
            CHECK(ff_ctx_algorithm(ctx) == algorithm && ff_ctx_distinct_degree_method(ctx) == method);
            CHECK(ff_ctx_irreducibility_test(ctx) == test);
            check_factors(ctx);
        }
    }
    ff_free(ctx);
}

static void test_refusals(void) {
    const int64_t x2_plus_1[] = {1, 0, 1};
    ff_ctx *base, *extension;
    ff_poly *modulus, *f;
    ff_factors *factors;
    CHECK_OK(ff_ctx_new(2147483647, 0, &base));
    CHECK_OK(ff_ctx_set_algorithm(base, FF_ALGORITHM_SHOUP));
    CHECK_FAILS(ff_ctx_set_algorithm(base, FF_ALGORITHM_BERLEKAMP), FF_ERR_UNSUPPORTED, "below 2^17");
    CHECK_FAILS(ff_ctx_set_algorithm(base, -1), FF_ERR_BAD_ARGUMENT, "FF_ALGORITHM_");
    CHECK_FAILS(ff_ctx_set_distinct_degree_method(base, 99), FF_ERR_BAD_ARGUMENT, "FF_DISTINCT_DEGREE_");
    CHECK_FAILS(ff_ctx_set_irreducibility_test(base, 99), FF_ERR_BAD_ARGUMENT, "FF_IRREDUCIBILITY_");
    CHECK_FAILS(ff_ctx_set_algorithm(NULL, 0), FF_ERR_BAD_ARGUMENT, "NULL");
    CHECK(ff_ctx_algorithm(base) == FF_ALGORITHM_SHOUP && ff_ctx_algorithm(NULL) == -1);

    CHECK_OK(ff_poly_from_ints(base, x2_plus_1, 3, &modulus));
    CHECK_OK(ff_ctx_new_extension(base, modulus, &extension));
    CHECK_OK(ff_poly_from_ints(extension, x2_plus_1, 3, &f));
    CHECK_FAILS(ff_factor(extension, f, &factors), FF_ERR_UNSUPPORTED, "prime field");
    CHECK(factors == NULL);
    ff_free(f);
    ff_free(extension);
    ff_free(modulus);
    ff_free(base);
}

int main(void) {
    test_every_setting();
    test_refusals();
    return 0;
}
