// Host threads that share handles, the library's own threads, and fork.
#include "host.h"

enum { HOSTS = 8 };

typedef struct {
    const ff_ctx *ctx;
    const ff_poly *f;
    pthread_barrier_t *start;
    uint64_t composite, digest;
    ff_factors *factors;
} host;

static void *share(void *argument) {
    host *self = argument;
    ff_ctx *none;
    char cause[32];
    CHECK(*ff_last_error() == '\0' && ff_ctx_new(self->composite, 0, &none) == FF_ERR_NOT_PRIME);
    pthread_barrier_wait(self->start);
    self->digest = solve(self->ctx, self->f);
    CHECK_OK(ff_factor(self->ctx, self->f, &self->factors));
    snprintf(cause, sizeof cause, " %d is not", (int)self->composite);
    CHECK(strstr(ff_last_error(), cause) != NULL);
    return NULL;
}

// The context is new, so the threads also race to build its tables. Each keeps its own last error.
static void hosts_share_handles(const family *field) {
    ff_ctx *ctx = open_field(field), *own = open_field(field);
    ff_poly *f = seeded_poly(ctx, field->degree, 8);
    ff_factors *factors;
    pthread_t threads[HOSTS];
    host hosts[HOSTS];
    pthread_barrier_t start;
    CHECK(pthread_barrier_init(&start, NULL, HOSTS) == 0);
    for (size_t i = 0; i < HOSTS; i++) {
        hosts[i] = (host){ctx, f, &start, 4 + 2 * i, 0, NULL};
        CHECK(pthread_create(&threads[i], NULL, share, &hosts[i]) == 0);
    }
    CHECK_OK(ff_factor(own, f, &factors));
    uint64_t expected = solve(own, f), expected_factors = digest_factors(own, factors);
    for (size_t i = 0; i < HOSTS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0 && hosts[i].digest == expected);
        CHECK(digest_factors(ctx, hosts[i].factors) == expected_factors);
    }
    pthread_barrier_destroy(&start);
    ff_free(f);
    ff_free(own);
    ff_free(ctx);
}

// The kernel still counts a thread for a moment after it has been joined.
static void check_no_thread_is_left(void) {
    for (int tries = 0; process_status("Threads:") > 1; tries++) {
        CHECK(tries < 10000);
        usleep(1000);
    }
}

static int32_t count_threads(void *most, int32_t stage, uint64_t done, uint64_t total) {
    (void)stage, (void)done, (void)total;
    size_t count = process_status("Threads:");
    if (count > *(size_t *)most) *(size_t *)most = count;
    return 0;
}

// Returns the most threads that were seen at work.
static size_t threads_change_nothing(const family *field, size_t degree) {
    ff_ctx *ctx = open_field(field);
    ff_poly *f = seeded_poly(ctx, degree, 9);
    size_t most = 0;
    check_no_thread_is_left();
    CHECK_OK(ff_ctx_set_progress(ctx, count_threads, &most));
    uint64_t expected = solve(ctx, f);
    CHECK(most == 1);
    CHECK_OK(ff_ctx_set_threads(ctx, 3));
    CHECK(solve(ctx, f) == expected);
    check_no_thread_is_left();

    pid_t child = fork();
    if (child == 0) _exit(solve(ctx, f) != expected);
    CHECK(exit_code(child) == 0);
    ff_free(f);
    ff_free(ctx);
    return most;
}

int main(void) {
    EACH_FAMILY(field) {
        hosts_share_handles(field);
        threads_change_nothing(field, 2 * field->degree);
    }
    CHECK(threads_change_nothing(&FAMILIES[3], 2500) >= 3);
    return 0;
}
