// A host may cancel the thread that is in a call, or end it from the callback.
#include "host.h"

#include <semaphore.h>

static bool has_returned;
static sem_t is_leaving;
static pid_t leaver;

static void cancel_self(void) {
    CHECK(pthread_cancel(pthread_self()) == 0);
    pthread_testcancel();
}

// The cancellation is pending in the callback, and while the call joins its helper.
static void *be_cancelled_in_the_callback(void *ctx) {
    work_until_threads(ctx, 2, cancel_self);
    has_returned = true;
    pthread_testcancel();
    return NULL;
}

static void *be_cancelled_before_the_call(void *ctx) {
    ff_poly *f = seeded_poly(ctx, 3000, 1);
    CHECK(pthread_cancel(pthread_self()) == 0);
    solve(ctx, f);
    ff_free(f);
    has_returned = true;
    pthread_testcancel();
    return NULL;
}

static void leave(void) {
    CHECK(sem_post(&is_leaving) == 0);
    pthread_exit(NULL);
}

static void *exit_in_the_callback(void *ctx) {
    leaver = gettid();
    work_until_threads(ctx, 2, leave);
    abort();
}

static bool is_asleep(pid_t thread) {
    char path[64], state = 0;
    snprintf(path, sizeof path, "/proc/self/task/%d/stat", (int)thread);
    FILE *stat = fopen(path, "r");
    CHECK(stat != NULL && fscanf(stat, "%*d %*s %c", &state) == 1);
    fclose(stat);
    return state == 'S';
}

int main(void) {
    void *(*const cancelled[])(void *) = {be_cancelled_in_the_callback, be_cancelled_before_the_call};
    ff_ctx *ctx = open_field(&FAMILIES[2]);
    pthread_t thread;
    for (size_t i = 0; i < COUNT(cancelled); i++) {
        void *result;
        has_returned = false;
        CHECK(pthread_create(&thread, NULL, cancelled[i], ctx) == 0 && pthread_join(thread, &result) == 0);
        CHECK(result == PTHREAD_CANCELED && has_returned);
    }

    CHECK(sem_init(&is_leaving, 0, 0) == 0 && pthread_create(&thread, NULL, exit_in_the_callback, ctx) == 0);
    CHECK(sem_wait(&is_leaving) == 0);
    // Unwinding may also sleep, while it loads its library.
    for (int naps = 0; naps < 20; usleep(1000)) naps = is_asleep(leaver) ? naps + 1 : 0;
    return 0;
}
