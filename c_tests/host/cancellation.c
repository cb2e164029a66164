// Progress reports, cancellation by the callback, and the time limit.
#include "heap.h"
#include "observer.h"

static ff_status solve_observed(ff_ctx *ctx, const ff_poly *f, observer *seen, uint64_t *digest) {
    CHECK_OK(ff_ctx_set_progress(ctx, observe, seen));
    ff_status status = try_solve(ctx, f, digest);
    CHECK_OK(ff_ctx_set_progress(ctx, NULL, NULL));
    return status;
}

static void stop_at_many_points(const family *field, size_t threads) {
    size_t at_start = heap.live;
    ff_ctx *ctx = open_field(field);
    ff_poly *f = seeded_poly(ctx, field->degree, 4);
    uint64_t expected = solve(ctx, f), digest;
    CHECK_OK(ff_ctx_set_threads(ctx, threads));

    observer whole = {pthread_self(), SIZE_MAX, 0, 0};
    CHECK(solve_observed(ctx, f, &whole, &digest) == FF_OK && digest == expected && whole.reports >= 8);
    const uint32_t stages = 1 << FF_STAGE_SQUARE_FREE | 1 << FF_STAGE_ROOTS | 1 << FF_STAGE_IRREDUCIBILITY;
    CHECK((whole.stages & stages) == stages);

    for (size_t fatal = 1; fatal < whole.reports; fatal += 1 + whole.reports / (threads > 1 ? 4 : 16)) {
        observer seen = {pthread_self(), fatal, 0, 0};
        ff_status status = solve_observed(ctx, f, &seen, &digest);
        // With threads, the caller's share of the work varies, and it may finish in fewer reports.
        if (threads > 1 && seen.reports < fatal) continue;
        CHECK_FAILS(status, FF_ERR_CANCELLED, "callback");
        CHECK(seen.reports == fatal);
    }
    for (uint64_t seconds = 1; seconds <= 3; seconds++) {
        CHECK_OK(ff_ctx_set_time_limit(ctx, 1000 * seconds));
        CHECK_FAILS(try_solve(ctx, f, &digest), FF_ERR_CANCELLED, "time limit");
    }
    CHECK_OK(ff_ctx_set_time_limit(ctx, 0));
    CHECK(solve(ctx, f) == expected);
    ff_free(f);
    ff_free(ctx);
    CHECK(heap.live == at_start);
}

// On the real clock, a very long job ends.
static void stop_a_long_job(const family *field) {
    ff_ctx *ctx = open_field(field);
    ff_poly *f = seeded_poly(ctx, 500 * field->degree, 5);
    ff_factors *factors;
    CHECK_OK(ff_ctx_set_time_limit(ctx, 20));
    CHECK_FAILS(ff_factor(ctx, f, &factors), FF_ERR_CANCELLED, "time limit");
    ff_free(f);
    ff_free(ctx);
}

static int32_t use_the_library(void *calls, int32_t stage, uint64_t done, uint64_t total) {
    (void)stage, (void)done, (void)total;
    ff_ctx *ctx = open_field(&FAMILIES[1]);
    ff_poly *f = seeded_poly(ctx, 40, 0);
    solve(ctx, f);
    ff_free(f);
    ff_free(ctx);
    ++*(size_t *)calls;
    return 0;
}

static void a_callback_may_call_back(void) {
    size_t calls = 0;
    ff_ctx *ctx = open_field(&FAMILIES[2]);
    ff_poly *f = seeded_poly(ctx, 100, 0);
    uint64_t expected = solve(ctx, f);
    CHECK_OK(ff_ctx_set_progress(ctx, use_the_library, &calls));
    CHECK(solve(ctx, f) == expected && calls > 0);
    ff_free(f);
    ff_free(ctx);
}

int main(void) {
    heap_warm_threads(3);
    a_callback_may_call_back();
    EACH_FAMILY(field) stop_a_long_job(field);
    hurry = true;
    EACH_FAMILY(field) {
        stop_at_many_points(field, 1);
        stop_at_many_points(field, 3);
    }
    return 0;
}
