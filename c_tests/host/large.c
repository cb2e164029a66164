// The factors of a random polynomial of degree 8000 multiply back, by schoolbook arithmetic.
#include "host.h"

enum { DEGREE = 8000, P = 65521 };

// Multiplies `product` by `factor` in place, and returns the new degree.
static size_t multiply(uint64_t *product, size_t degree, const ff_poly *factor) {
    static uint64_t coeffs[DEGREE + 1];
    size_t added = (size_t)ff_poly_degree(factor);
    CHECK(degree + added <= DEGREE && ff_poly_coeffs(factor, coeffs, COUNT(coeffs)) == FF_OK);
    for (size_t i = degree + added + 1; i-- > 0;) {
        uint64_t sum = 0;
        for (size_t j = 0; j <= added && j <= i; j++) sum += coeffs[j] * product[i - j];
        product[i] = sum % P;
    }
    return degree + added;
}

int main(void) {
    static uint64_t coeffs[DEGREE + 1], product[DEGREE + 1];
    uint64_t seed = 8000;
    ff_ctx *ctx;
    ff_poly *f;
    ff_factors *factors;
    for (size_t i = 0; i <= DEGREE; i++) coeffs[i] = next_random(&seed) % P;
    CHECK_OK(ff_ctx_new(P, 0, &ctx));
    CHECK_OK(ff_poly_from_coeffs(ctx, coeffs, COUNT(coeffs), &f));
    CHECK_OK(ff_factor(ctx, f, &factors));
    CHECK_OK(ff_factors_unit(factors, product, 1));

    size_t degree = 0;
    for (size_t i = 0; i < ff_factors_len(factors); i++) {
        const ff_poly *factor = ff_factors_poly(factors, i);
        bool irreducible = false;
        CHECK(ff_is_irreducible(ctx, factor, &irreducible) == FF_OK && irreducible);
        for (size_t j = 0; j < ff_factors_multiplicity(factors, i); j++) degree = multiply(product, degree, factor);
    }
    CHECK(degree == DEGREE && memcmp(product, coeffs, sizeof coeffs) == 0);
    ff_free(factors);
    ff_free(f);
    ff_free(ctx);
    return 0;
}
