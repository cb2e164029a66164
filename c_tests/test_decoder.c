// The root finder, recurrences and the constant-time calls: known answers, and the rules for their outputs.
#include "check.h"

#define SAME(array, ...) (memcmp(array, (const uint64_t[]){__VA_ARGS__}, sizeof((const uint64_t[]){__VA_ARGS__})) == 0)

static ff_root_finder *finder_over(const char *field, size_t degree) {
    ff_ctx *ctx;
    ff_root_finder *finder;
    CHECK_OK(ff_ctx_parse(field, 0, &ctx));
    CHECK_OK(ff_root_finder_new(ctx, degree, &finder));
    // The finder keeps its field alive.
    ff_free(ctx);
    return finder;
}

static void roots_and_their_buffer(void) {
    ff_root_finder *finder = finder_over("7", 3);
    // 3 x (x - 2)^2, with a leading zero.
    uint64_t f[] = {0, 5, 2, 3, 0}, roots[] = {9, 9, 9};
    size_t count = 9;
    CHECK_FAILS(ff_root_finder_run(finder, f, 5, roots, 1, &count), FF_ERR_BUFFER_TOO_SMALL, "needs 2");
    CHECK(count == 0 && SAME(roots, 9, 9, 9));
    CHECK_OK(ff_root_finder_run(finder, f, 5, roots, 3, &count));
    CHECK(count == 2 && SAME(roots, 0, 2, 9));
    CHECK_OK(ff_root_finder_run(finder, f, 5, f, 2, &count));
    CHECK(SAME(f, 0, 2));
    CHECK_FAILS(ff_root_finder_run(finder, (const uint64_t[]){1, 0, 0, 0, 1}, 5, roots, 3, &count), FF_ERR_LIMIT, "degree 4");

    uint64_t three[] = {6, 0, 1, 1, 0, 1, 3, 1, 0}, all[6];
    size_t counts[3];
    CHECK_OK(ff_root_finder_run_batch(finder, three, 3, 3, all, 2, counts));
    CHECK(counts[0] == 2 && counts[1] == 0 && counts[2] == 1 && SAME(all, 1, 6) && all[4] == 4);
    CHECK_FAILS(ff_root_finder_run_batch(finder, three, 3, 3, all, 1, counts), FF_ERR_BUFFER_TOO_SMALL, "polynomial 0");
    CHECK(counts[0] == 0 && counts[2] == 0);
    CHECK_FAILS(ff_root_finder_run_batch(finder, three, 3, 3, three + 2, 2, counts), FF_ERR_BAD_ARGUMENT, "over an input");
    ff_free(finder);
}

static void fibonacci(void) {
    ff_ctx *ctx;
    ff_poly *m;
    uint64_t coeffs[3];
    CHECK_OK(ff_ctx_new(101, 0, &ctx));
    CHECK_OK(ff_berlekamp_massey(ctx, (const uint64_t[]){1, 1, 2, 3, 5, 8}, 6, &m));
    CHECK_OK(ff_poly_coeffs(m, coeffs, 3));
    CHECK(SAME(coeffs, 100, 100, 1));
    ff_free(m);
    ff_free(ctx);
}

// Over GF(16), the locators a and a^2 have the power sums a^5, a^10, a^2 and a^5.
static void two_errors(void) {
    ff_root_finder *finder = finder_over("GF(2^4, x^4 + x + 1)", 2);
    const uint64_t sums[] = {6, 7, 4, 6}, locator[] = {8, 6, 1};
    uint64_t out[17];
    size_t count;
    bool flag;
    CHECK_OK(ff_root_finder_decode(finder, (const uint64_t[]){6, 4}, 2, FF_SYNDROMES_ODD, out, 2, &count, &flag));
    CHECK(flag && count == 2 && SAME(out, 2, 4));
    CHECK_OK(ff_root_finder_decode(finder, (const uint64_t[]){0, 1}, 2, FF_SYNDROMES_ODD, out, 2, &count, &flag));
    CHECK(!flag && count == 0);
    CHECK_OK(ff_secret_berlekamp_massey(finder, sums, 4, out, 4, &count));
    CHECK(count == 2 && SAME(out, 8, 6, 1, 0));
    CHECK_OK(ff_secret_root_mask(finder, locator, 3, out, 2));
    CHECK(SAME(out, 1 << 2 | 1 << 4, 0));
    CHECK_OK(ff_secret_root_mask(finder, NULL, 0, out, 1));
    CHECK(SAME(out, 0xFFFF));
    CHECK_OK(ff_secret_evaluate_all(finder, locator, 3, out, 17));
    CHECK(SAME(out, 8, 15, 0) && out[16] == 0);
    CHECK_FAILS(ff_secret_evaluate_all(finder, locator, 3, out, 15), FF_ERR_BUFFER_TOO_SMALL, "needs 16");
    CHECK_FAILS(ff_secret_root_mask(finder, sums, 4, out, 1), FF_ERR_LIMIT, "degree 3");
    CHECK_FAILS(ff_secret_berlekamp_massey(finder, sums, 3, out, 4, &count), FF_ERR_BAD_ARGUMENT, "even");
    // Modulo y^2 + y + a^3, the element a y has the trace a and the norm a^5.
    CHECK_OK(ff_secret_minimal_polynomial(finder, (const uint64_t[]){8, 1, 1}, 3, (const uint64_t[]){0, 2}, 2, out, 3, &flag));
    CHECK(flag && SAME(out, 6, 2, 1));
    ff_free(finder);
}

int main(void) {
    roots_and_their_buffer();
    fibonacci();
    two_errors();
    return 0;
}
