// Batches: the same answers as single calls, and a status for each item.
#include "families.h"

enum { ITEMS = 40, ZERO = 7, MISSING = 11, FOREIGN = 12, NO_POLY = 39 };

static ff_status expected_status(size_t item, ff_status for_zero) {
    if (item == MISSING || item == NO_POLY) return FF_ERR_BAD_ARGUMENT;
    return item == ZERO ? for_zero : item == FOREIGN ? FF_ERR_FIELD_MISMATCH : FF_OK;
}

static void check_items(const ff_ctx *ctx, const ff_poly *const *polys) {
    ff_factors *factors[ITEMS];
    ff_roots *roots[ITEMS];
    bool irreducible[ITEMS];
    ff_status statuses[3][ITEMS];
    CHECK_FAILS(ff_factor_batch(ctx, polys, ITEMS, factors, statuses[0]), FF_ERR_ZERO_POLYNOMIAL, "polynomial 7: ");
    CHECK_FAILS(ff_find_roots_batch(ctx, polys, ITEMS, roots, statuses[1]), FF_ERR_ZERO_POLYNOMIAL, "polynomial 7: ");
    CHECK_FAILS(ff_is_irreducible_batch(ctx, polys, ITEMS, irreducible, statuses[2]), FF_ERR_BAD_ARGUMENT, "11: ");
    for (size_t i = 0; i < ITEMS; i++) {
        CHECK(statuses[0][i] == expected_status(i, FF_ERR_ZERO_POLYNOMIAL) && statuses[1][i] == statuses[0][i]);
        CHECK(statuses[2][i] == expected_status(i, FF_OK));
        if (statuses[0][i] != FF_OK) {
            CHECK(factors[i] == NULL && roots[i] == NULL && !irreducible[i]);
            continue;
        }
        uint64_t digest = mix(digest_factors(ctx, factors[i]), digest_roots(ctx, roots[i]));
        CHECK(mix(digest, irreducible[i]) == solve(ctx, polys[i]));
    }
    CHECK_OK(ff_is_irreducible_batch(ctx, polys, ZERO, irreducible, statuses[2]));
    CHECK_OK(ff_factor_batch(ctx, NULL, 0, NULL, NULL));
}

static int32_t cancel_batch(void *user_data, int32_t stage, uint64_t done, uint64_t total) {
    (void)user_data;
    CHECK(stage == FF_STAGE_BATCH && done <= total && total == ITEMS);
    return 1;
}

static void check_whole_failure(const ff_ctx *ctx, const ff_poly *const *polys, ff_status status, const char *cause) {
    ff_factors *factors[ITEMS];
    ff_status statuses[ITEMS];
    CHECK_FAILS(ff_factor_batch(ctx, polys, ITEMS, factors, statuses), status, cause);
    for (size_t i = 0; i < ITEMS; i++) CHECK(factors[i] == NULL && statuses[i] == status);
}

int main(void) {
    ff_ctx *ctx = open_field(&FAMILIES[2]), *other = open_field(&FAMILIES[1]);
    ff_poly *owned[ITEMS];
    const ff_poly *polys[ITEMS];
    for (size_t i = 0; i < ITEMS; i++) {
        if (i == ZERO) CHECK_OK(ff_poly_from_ints(ctx, NULL, 0, &owned[i]));
        else owned[i] = seeded_poly(i == FOREIGN ? other : ctx, i % 13, i);
        polys[i] = i == MISSING ? NULL : i == NO_POLY ? (const ff_poly *)ctx : owned[i];
    }
    for (size_t threads = 3; threads >= 1; threads--) {
        CHECK_OK(ff_ctx_set_threads(ctx, threads));
        check_items(ctx, polys);
    }
    check_whole_failure(NULL, polys, FF_ERR_BAD_ARGUMENT, "`ctx` is NULL");
    check_whole_failure(ctx, NULL, FF_ERR_BAD_ARGUMENT, "`polys` is NULL");
    CHECK_OK(ff_ctx_set_progress(ctx, cancel_batch, NULL));
    check_whole_failure(ctx, polys, FF_ERR_CANCELLED, "callback");
    for (size_t i = 0; i < ITEMS; i++) ff_free(owned[i]);
    ff_free(other);
    ff_free(ctx);
    return 0;
}
