// Under a context's memory limit, tables shrink and the answer stays; below some size the call fails cleanly.
#include "heap.h"

// Room for what the limit does not count: lists, handles, and the allocator's rounding.
static size_t with_overhead(size_t limit) { return limit + limit / 8 + 32768; }

// Returns whether the job ran in less memory than it takes by choice.
static bool halve_the_limit(const family *field) {
    size_t at_start = heap.live;
    ff_ctx *ctx = open_field(field);
    ff_poly *f = seeded_poly(ctx, 2 * field->degree, 2);
    uint64_t expected = solve(ctx, f), digest;

    // With any limit set, freed blocks are not cached, so this peak is what the tables want.
    CHECK_OK(ff_ctx_set_memory_limit(ctx, SIZE_MAX));
    size_t before = heap_mark();
    CHECK(solve(ctx, f) == expected);
    size_t wanted = heap.peak - before, least = wanted;

    for (size_t limit = wanted / 3 * 2;; limit /= 2) {
        CHECK_OK(ff_ctx_set_memory_limit(ctx, limit));
        before = heap_mark();
        ff_status status = try_solve(ctx, f, &digest);
        CHECK(heap.peak - before <= with_overhead(limit));
        if (status != FF_OK) {
            CHECK_FAILS(status, FF_ERR_OUT_OF_MEMORY, "memory limit");
            break;
        }
        CHECK(digest == expected);
        least = limit;
    }
    printf("  %s wants %zu bytes and works in %zu\n", field->name, wanted, least);
    CHECK_OK(ff_ctx_set_memory_limit(ctx, 0));
    CHECK(solve(ctx, f) == expected);
    ff_free(f);
    ff_free(ctx);
    CHECK(heap.live == at_start);
    return least < wanted;
}

static void constructors_are_limited(void) {
    const uint64_t exponent = FF_MAX_DEGREE;
    ff_ctx *ctx = open_field(&FAMILIES[4]);
    ff_poly *f;
    CHECK_OK(ff_ctx_set_memory_limit(ctx, 1 << 20));
    CHECK_FAILS(ff_poly_from_terms(ctx, &exponent, 1, NULL, 0, &f), FF_ERR_OUT_OF_MEMORY, "memory limit");
    ff_free(ctx);
}

int main(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
    // Over the extension fields, these jobs are too small to have tables worth shrinking.
    EACH_FAMILY(field) CHECK(halve_the_limit(field) || field->terms > 0);
    constructors_are_limited();
    return 0;
}
