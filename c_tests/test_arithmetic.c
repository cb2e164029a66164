// The arithmetic set, over GF(7).
#include "check.h"

static ff_ctx *ctx;

// The polynomial with these decimal digits as its coefficients, the constant term first.
static ff_poly *of(const char *digits) {
    int64_t coeffs[8] = {0};
    ff_poly *f;
    for (size_t i = 0; digits[i] != '\0'; i++) coeffs[i] = digits[i] - '0';
    CHECK_OK(ff_poly_from_ints(ctx, coeffs, COUNT(coeffs), &f));
    return f;
}

// Whether a result has these coefficients. It is freed.
static bool is(ff_poly *result, const char *digits) {
    ff_poly *expected = of(digits);
    int32_t order;
    CHECK_OK(ff_poly_compare(result, expected, &order));
    ff_free(expected);
    ff_free(result);
    return order == 0;
}

static void test_results(const ff_poly *a, const ff_poly *b) {
    ff_poly *out, *s, *t;
    ff_factors *factors;
    uint64_t value = 3;
    int32_t order;
    CHECK(ff_poly_add(ctx, a, b, &out) == FF_OK && is(out, "6403"));
    CHECK(ff_poly_sub(ctx, b, a, &out) == FF_OK && is(out, "4004"));
    CHECK(ff_poly_mul(ctx, a, b, &out) == FF_OK && is(out, "55416"));
    CHECK(ff_poly_div_rem(ctx, a, b, &s, &t) == FF_OK && is(s, "655") && is(t, "6"));
    CHECK(ff_poly_div_rem(ctx, a, b, NULL, &t) == FF_OK && is(t, "6"));
    CHECK(ff_poly_gcd(ctx, b, b, &out) == FF_OK && is(out, "61"));
    CHECK(ff_poly_extended_gcd(ctx, a, b, &out, &s, &t) == FF_OK && is(out, "1") && is(s, "6") && is(t, "655"));
    CHECK(ff_poly_extended_gcd(ctx, a, b, NULL, &s, NULL) == FF_OK && is(s, "6"));
    CHECK(ff_poly_pow_mod(ctx, b, (uint64_t[]){2, 0}, 2, a, &out) == FF_OK && is(out, "464"));
    CHECK(ff_poly_pow_mod(ctx, b, NULL, 0, a, &out) == FF_OK && is(out, "1"));
    CHECK(ff_poly_derivative(ctx, a, &out) == FF_OK && is(out, "202"));
    CHECK(ff_poly_evaluate(ctx, a, &value, 1, &value, 1) == FF_OK && value == 4);
    CHECK(ff_poly_from_roots(ctx, (uint64_t[]){1, 1, 5}, 3, &out) == FF_OK && is(out, "2401"));
    CHECK(ff_poly_compare(a, b, &order) == FF_OK && order == 1);
    CHECK(ff_poly_compare(b, a, &order) == FF_OK && order == -1);
    CHECK_OK(ff_factor(ctx, a, &factors));
    CHECK(ff_factors_expand(ctx, factors, &out) == FF_OK && is(out, "1203"));
    ff_free(factors);
}

static void test_refusals(ff_poly *a) {
    ff_ctx *other;
    ff_poly *zero = of(""), *foreign, *s = a, *t = a;
    int32_t order;
    CHECK_FAILS(ff_poly_div_rem(ctx, a, zero, &s, &t), FF_ERR_ZERO_POLYNOMIAL, "division");
    CHECK(s == NULL && t == NULL);
    CHECK_FAILS(ff_poly_extended_gcd(ctx, a, a, &s, &t, &s), FF_ERR_BAD_ARGUMENT, "`gcd` and `t`");
    CHECK_FAILS(ff_poly_pow_mod(ctx, a, NULL, 1, a, &s), FF_ERR_BAD_ARGUMENT, "`exponent`");
    CHECK_FAILS(ff_poly_from_roots(ctx, (uint64_t[]){6, 7}, 2, &s), FF_ERR_BAD_ARGUMENT, "root 1");
    CHECK_OK(ff_ctx_new(5, 0, &other));
    CHECK_OK(ff_poly_from_roots(other, NULL, 0, &foreign));
    CHECK_FAILS(ff_poly_mul(ctx, a, foreign, &s), FF_ERR_FIELD_MISMATCH, "GF(5)");
    CHECK_FAILS(ff_poly_compare(a, foreign, &order), FF_ERR_FIELD_MISMATCH, "GF(5)");
    ff_free(foreign);
    ff_free(other);
    ff_free(zero);
}

int main(void) {
    CHECK_OK(ff_ctx_new(7, 0, &ctx));
    ff_poly *a = of("1203"), *b = of("52");
    test_results(a, b);
    test_refusals(a);
    ff_free(b);
    ff_free(a);
    ff_free(ctx);
    return 0;
}
