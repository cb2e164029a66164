// The stages and partial answers.
#include "check.h"

static ff_poly *from_bits(const ff_ctx *ctx, uint64_t bits) {
    ff_poly *f;
    CHECK_OK(ff_poly_from_bits(ctx, &bits, 1, &f));
    return f;
}

// Frees a list over GF(2), after comparing it with pairs of bits and multiplicity.
static void check_list(ff_factors *factors, size_t len, const uint64_t *pairs) {
    CHECK(ff_factors_len(factors) == len);
    for (size_t i = 0; i < len; i++) {
        uint64_t bits;
        CHECK_OK(ff_poly_bits(ff_factors_poly(factors, i), &bits, 1));
        CHECK(bits == pairs[2 * i] && ff_factors_multiplicity(factors, i) == pairs[2 * i + 1]);
    }
    ff_free(factors);
}

static void test_stages(void) {
    ff_ctx *ctx;
    CHECK_OK(ff_ctx_new(2, 0, &ctx));
    // x^15 + 1, x^2 (x^15 + 1), and the product of the three irreducible quartics.
    ff_poly *f = from_bits(ctx, 0x8001), *repeated = from_bits(ctx, 0x20004), *quartics = from_bits(ctx, 0x1249);
    ff_factors *factors;
    size_t degrees[7], multiplicities[7], len;
    bool answer;

    CHECK(ff_is_square_free(ctx, f, &answer) == FF_OK && answer);
    CHECK(ff_is_square_free(ctx, repeated, &answer) == FF_OK && !answer);
    CHECK_OK(ff_factor_square_free(ctx, repeated, &factors));
    check_list(factors, 2, (uint64_t[]){0x2, 2, 0x8001, 1});

    CHECK_OK(ff_factor_distinct_degree(ctx, f, degrees, 4, &factors));
    check_list(factors, 3, (uint64_t[]){0x3, 1, 0x7, 1, 0x1249, 1});
    CHECK(memcmp(degrees, (size_t[]){1, 2, 4, 0}, 4 * sizeof *degrees) == 0);
    CHECK_FAILS(ff_factor_distinct_degree(ctx, f, degrees, 2, &factors), FF_ERR_BUFFER_TOO_SMALL, "needs 3");
    CHECK(factors == NULL);
    CHECK_FAILS(ff_factor_distinct_degree(ctx, repeated, degrees, 7, &factors), FF_ERR_BAD_ARGUMENT, "square-free");

    CHECK_OK(ff_factor_equal_degree(ctx, quartics, 4, &factors));
    check_list(factors, 3, (uint64_t[]){0x13, 1, 0x19, 1, 0x1F, 1});
    CHECK_FAILS(ff_factor_equal_degree(ctx, quartics, 12, &factors), FF_ERR_BAD_ARGUMENT, "of degree 12");

    CHECK_OK(ff_factor_up_to(ctx, repeated, 3, &factors));
    check_list(factors, 3, (uint64_t[]){0x2, 2, 0x3, 1, 0x7, 1});

    CHECK_FAILS(ff_degree_pattern(ctx, repeated, NULL, NULL, 0, &len), FF_ERR_BUFFER_TOO_SMALL, "needs 6");
    CHECK(len == 6);
    CHECK_OK(ff_degree_pattern(ctx, repeated, degrees, multiplicities, 7, &len));
    CHECK(memcmp(degrees, (size_t[]){1, 1, 2, 4, 4, 4, 0}, sizeof degrees) == 0);
    CHECK(memcmp(multiplicities, (size_t[]){1, 2, 1, 1, 1, 1, 0}, sizeof multiplicities) == 0);

    ff_free(quartics);
    ff_free(repeated);
    ff_free(f);
    ff_free(ctx);
}

static void test_one_root_and_square_roots(void) {
    ff_ctx *ctx;
    ff_poly *f, *rootless;
    uint64_t value;
    bool found;
    CHECK_OK(ff_ctx_new(13, 0, &ctx));
    // Of these roots, 4, 9 and 10 are squares, and of those only 9 is followed by a square.
    CHECK_OK(ff_poly_from_roots(ctx, (uint64_t[]){2, 4, 9, 10}, 4, &f));
    CHECK(ff_find_one_root(ctx, f, &value, 1, &found) == FF_OK && found && value == 9);
    CHECK_OK(ff_poly_from_ints(ctx, (int64_t[]){-2, 0, 1}, 3, &rootless));
    CHECK(ff_find_one_root(ctx, rootless, &value, 1, &found) == FF_OK && !found && value == 0);
    CHECK_FAILS(ff_find_one_root(ctx, f, NULL, 0, &found), FF_ERR_BUFFER_TOO_SMALL, "needs 1");
    CHECK_FAILS(ff_find_one_root(ctx, f, &value, 1, NULL), FF_ERR_BAD_ARGUMENT, "`found`");

    value = 10;
    CHECK(ff_sqrt(ctx, &value, 1, &value, 1, &found) == FF_OK && found && value == 6);
    CHECK(ff_sqrt(ctx, &value, 1, &value, 1, &found) == FF_OK && !found && value == 0);
    value = 13;
    CHECK_FAILS(ff_sqrt(ctx, &value, 1, &value, 1, &found), FF_ERR_BAD_ARGUMENT, "out of range");
    ff_free(rootless);
    ff_free(f);
    ff_free(ctx);
}

int main(void) {
    test_stages();
    test_one_root_and_square_roots();
    return 0;
}
