// Passes over wide coefficients, and the making of a field, look for cancellation all along.
#include "observer.h"

enum { DEGREE = 2000, LEAST_REPORTS = 8 };

static observer seen;

static void count_reports(ff_ctx *ctx, size_t fatal) {
    seen = (observer){pthread_self(), fatal, 0, 0};
    CHECK_OK(ff_ctx_set_progress(ctx, observe, &seen));
}

static void passes(const char *field) {
    ff_ctx *ctx;
    ff_poly *constant, *result;
    CHECK_OK(ff_ctx_parse(field, 0, &ctx));
    ff_poly *f = seeded_poly(ctx, DEGREE, 1);
    CHECK_OK(ff_poly_parse(ctx, "-1", &constant));
    // A sum is little more than two imports and an export.
    count_reports(ctx, LEAST_REPORTS);
    CHECK(ff_poly_add(ctx, f, constant, &result) == FF_ERR_CANCELLED);
    count_reports(ctx, 3 * LEAST_REPORTS);
    CHECK(ff_poly_derivative(ctx, f, &result) == FF_ERR_CANCELLED);
    ff_free(constant);
    ff_free(f);
    ff_free(ctx);
}

static void fields(void) {
    const char *const slow[] = {"2^9941 - 1", "GF(101^999)", "GF(2^9689, x^9689 + x^84 + 1)", "(2^1279 - 1)^2 + 0"};
    uint64_t mersenne[156];
    ff_ctx *model, *made;
    CHECK_OK(ff_ctx_new(7, 42, &model));
    for (size_t i = 0; i < COUNT(slow); i++) {
        count_reports(model, LEAST_REPORTS);
        CHECK_FAILS(ff_ctx_parse_like(model, slow[i], &made), FF_ERR_CANCELLED, "callback");
    }
    memset(mersenne, 0xFF, sizeof mersenne);
    mersenne[155] >>= 64 * 156 - 9941;
    CHECK_OK(ff_ctx_set_progress(model, NULL, NULL));
    CHECK_OK(ff_ctx_set_time_limit(model, 5000));
    CHECK_FAILS(ff_ctx_new_big_like(model, mersenne, COUNT(mersenne), &made), FF_ERR_CANCELLED, "time limit");
    ff_free(model);
}

int main(void) {
    hurry = true;
    passes("2^4423 - 1");
    passes("2^4096");
    passes("3^100");
    fields();
    return 0;
}
