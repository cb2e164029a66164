// Helpers start only once a call has lasted long enough to pay for them. The clock here is the test's own.
#include "host.h"

#include <dlfcn.h>

enum { BATCH = 16 };

static long nanoseconds_per_look;
static size_t started;

int clock_gettime(clockid_t clock, struct timespec *now) {
    static long elapsed;
    const long time = __atomic_add_fetch(&elapsed, nanoseconds_per_look, __ATOMIC_SEQ_CST);
    (void)clock;
    *now = (struct timespec){time / 1000000000, time % 1000000000};
    return 0;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    started++;
    return (__extension__(__typeof__(&pthread_create)) dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, run, argument);
}

// The threads that a batch and then one factorization start.
static size_t helpers_for(size_t degree, long pace) {
    ff_ctx *ctx = open_field(&FAMILIES[3]);
    ff_poly *f = seeded_poly(ctx, degree, 7);
    const ff_poly *polys[BATCH];
    ff_factors *factors[BATCH];
    ff_status statuses[BATCH];
    for (size_t i = 0; i < BATCH; i++) polys[i] = f;
    CHECK_OK(ff_ctx_set_threads(ctx, BATCH));
    started = 0;
    nanoseconds_per_look = pace;
    CHECK_OK(ff_factor_batch(ctx, polys, BATCH, factors, statuses));
    for (size_t i = 0; i < BATCH; i++) ff_free(factors[i]);
    solve(ctx, f);
    ff_free(f);
    ff_free(ctx);
    return started;
}

int main(void) {
    CHECK(helpers_for(2, 1000) == 0);
    CHECK(helpers_for(200, 0) == 0);
    CHECK(helpers_for(200, 1000000) >= BATCH - 1);
    return 0;
}
