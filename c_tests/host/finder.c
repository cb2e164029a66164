// A root finder's calls allocate nothing and read no clock, from the first one on, and under any settings.
#include "heap.h"

#include <time.h>

static volatile size_t clock_reads;

int clock_gettime(clockid_t clock, struct timespec *time) {
    clock_reads++;
    return (int)syscall(SYS_clock_gettime, clock, time);
}

enum { DEGREE = 9, POLYS = 40, WORDS = (DEGREE + 1) * WIDEST };

static void run_everything(ff_ctx *ctx) {
    static uint64_t coeffs[POLYS * WORDS], roots[POLYS * WORDS], values[1 << 16];
    size_t size = ff_ctx_element_words(ctx), words = (DEGREE + 1) * size, counts[POLYS];
    bool flag;
    for (size_t i = 0; i < POLYS; i++) {
        // Every second one splits.
        ff_poly *f = seeded_poly(ctx, 1 + i % 5 * 2, i), *split;
        CHECK_OK(ff_poly_coeffs(f, &coeffs[i * words], words));
        CHECK_OK(ff_poly_from_roots(ctx, &coeffs[i * words], (size_t)ff_poly_degree(f) / 2 * 2 * size, &split));
        if (i % 2) CHECK_OK(ff_poly_coeffs(split, &coeffs[i * words], words));
        ff_free(split);
        ff_free(f);
    }
    ff_root_finder *finder;
    CHECK_OK(ff_ctx_set_time_limit(ctx, 100000));
    CHECK_OK(ff_ctx_set_threads(ctx, 2));
    heap.large = heap.requests = clock_reads = 0;
    CHECK_OK(ff_root_finder_new(ctx, DEGREE, &finder));
    CHECK(heap.requests > 0 && clock_reads > 0);

    heap.requests = clock_reads = 0;
    for (size_t i = 0; i < POLYS; i++) {
        CHECK_OK(ff_root_finder_run(finder, &coeffs[i * words], words, roots, WORDS, counts));
        CHECK_OK(ff_root_finder_decode(finder, &coeffs[i * words], words, FF_SYNDROMES_CONSECUTIVE, roots, WORDS, counts, &flag));
    }
    CHECK_OK(ff_root_finder_run_batch(finder, coeffs, words, POLYS, roots, WORDS, counts));
    CHECK(ff_root_finder_run(finder, coeffs, 0, roots, WORDS, counts) == FF_ERR_ZERO_POLYNOMIAL);
    CHECK(ff_root_finder_run(finder, coeffs, 5 * words, roots, WORDS, counts) == FF_ERR_LIMIT);
    CHECK(ff_root_finder_run(finder, &coeffs[words], words, roots, 0, counts) == FF_ERR_BUFFER_TOO_SMALL);
    CHECK(heap.requests == 0 && clock_reads == 0);
    if (ff_secret_root_mask(finder, coeffs, words, values, COUNT(values)) == FF_OK) {
        CHECK_OK(ff_secret_evaluate_all(finder, coeffs, words, values, COUNT(values)));
        CHECK_OK(ff_secret_berlekamp_massey(finder, coeffs, words, roots, WORDS, counts));
        CHECK_OK(ff_secret_minimal_polynomial(finder, coeffs, 2, coeffs, 1, roots, WORDS, &flag));
        CHECK(heap.requests == 0 && clock_reads == 0);
    }
    ff_free(finder);
    ff_free(ctx);
}

int main(void) {
    EACH_FAMILY(field) run_everything(open_field(field));
    const char *more[] = {"2^16", "2^64", "2^64 - 2^32 + 1", "251", "251^2"};
    for (size_t i = 0; i < COUNT(more); i++) {
        ff_ctx *ctx;
        CHECK_OK(ff_ctx_parse(more[i], 0, &ctx));
        run_everything(ctx);
    }
    return 0;
}
