// When the system refuses memory, a call fails without an abort or a leak, and its context still works.
#include "heap.h"

#include <sys/resource.h>

enum { SOLVED = 10, REFUSED = 11, POINTS = 24 };

typedef struct {
    const family *field;
    size_t threads;
    uint64_t expected;
} trial;

// Each takes the amount to allow, or SIZE_MAX to lift the restriction.
typedef void restriction(size_t);

static void set_address_space(rlim_t bytes) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

// Ballast first fills the heap's free space, which the limit would not count.
static void allow_address_space(size_t bytes) {
    static void **ballast;
    if (bytes == SIZE_MAX) {
        set_address_space(RLIM_INFINITY);
        for (void **next; ballast; ballast = next) next = *ballast, free(ballast);
        return;
    }
    size_t in_use = process_status("VmSize:") * 1024;
    set_address_space(in_use);
    for (void **block; (block = malloc(SMALL_BYTES)); ballast = block) *block = ballast;
    set_address_space(in_use + bytes);
}

// Solves on a new context, whose tables are still to be built, in a child under a restriction.
static int attempt(const trial *trial, restriction *allow, size_t amount) {
    pid_t child = fork();
    if (child != 0) return exit_code(child);
    size_t at_start = heap.live;
    ff_ctx *ctx = open_field(trial->field);
    ff_poly *f = seeded_poly(ctx, trial->field->degree, 3);
    uint64_t digest;
    CHECK_OK(ff_ctx_set_threads(ctx, trial->threads));
    allow(amount);
    ff_status status = try_solve(ctx, f, &digest);
    allow(SIZE_MAX);
    if (status != FF_OK) {
        CHECK_FAILS(status, FF_ERR_OUT_OF_MEMORY, "out of memory");
        digest = solve(ctx, f);
    }
    CHECK(digest == trial->expected);
    ff_free(f);
    ff_free(ctx);
    CHECK(heap.live == at_start);
    _exit(status == FF_OK ? SOLVED : REFUSED);
}

// Allows more and more, until the call succeeds. Returns the number of refusals.
static size_t sweep(const trial *trial, restriction *allow, size_t step) {
    for (size_t refusals = 0;; refusals++) {
        int outcome = attempt(trial, allow, refusals * step);
        if (outcome == SOLVED) return refusals;
        CHECK(outcome == REFUSED && refusals < 20 * POINTS);
    }
}

// With no memory at all, a batch still reports each item.
static void batch_without_memory(void) {
    ff_ctx *ctx = open_field(&FAMILIES[2]);
    ff_poly *f = seeded_poly(ctx, 30, 0);
    const ff_poly *polys[] = {f, f};
    ff_factors *factors[2];
    ff_status statuses[2], status = FF_ERR_OUT_OF_MEMORY;
    solve(ctx, f);
    for (size_t count = 0, before = heap.live; status != FF_OK; count++) {
        allow_requests(count);
        heap.large = 0;
        status = ff_factor_batch(ctx, polys, 2, factors, statuses);
        allow_requests(SIZE_MAX);
        CHECK(status == FF_OK ? count > 0 : status == FF_ERR_OUT_OF_MEMORY);
        for (size_t i = 0; i < 2; i++) {
            CHECK(statuses[i] == (factors[i] ? FF_OK : FF_ERR_OUT_OF_MEMORY));
            ff_free(factors[i]);
        }
        CHECK(heap.live == before);
    }
    ff_free(f);
    ff_free(ctx);
}

int main(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
    // No spare address space in the allocator's hands, so that the limit takes effect at once.
    CHECK(mallopt(M_TOP_PAD, 0) && mallopt(M_ARENA_MAX, 1) && mallopt(M_MMAP_THRESHOLD, 1 << 16));
    heap_warm_threads(3);
    EACH_FAMILY(field) {
        ff_ctx *ctx = open_field(field);
        ff_poly *f = seeded_poly(ctx, field->degree, 3);
        size_t before = heap_mark();
        allow_requests(SIZE_MAX);
        trial single = {field, 1, solve(ctx, f)}, threaded = {field, 3, single.expected};
        size_t bytes = heap.peak - before, requests = heap.requests;
        ff_free(f);
        ff_free(ctx);
        printf("  %s\n", field->name);
        CHECK(sweep(&single, allow_address_space, bytes / POINTS) > 0);
        CHECK(sweep(&single, allow_requests, requests / POINTS + 1) > 0);
        CHECK(sweep(&threaded, allow_requests, requests / 4 + 1) > 0);
    }
    batch_without_memory();
    return 0;
}
