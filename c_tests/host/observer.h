// A progress callback that cancels at a chosen report, and a clock that makes reports repeatable.
#ifndef OBSERVER_H
#define OBSERVER_H

#include "host.h"

#include <sys/syscall.h>

typedef struct {
    pthread_t caller;
    // The report that cancels, counting from 1.
    size_t fatal;
    size_t reports;
    uint32_t stages;
} observer;

static int32_t observe(void *user_data, int32_t stage, uint64_t done, uint64_t total) {
    observer *seen = user_data;
    CHECK(pthread_equal(pthread_self(), seen->caller));
    CHECK(stage >= 0 && stage < 32 && (total == 0 || done <= total));
    seen->stages |= UINT32_C(1) << stage;
    return ++seen->reports >= seen->fatal;
}

// The library reads the time from here. Under `hurry` a second passes at each look, so that every
// checkpoint reports, and tests can stop a call at a chosen one whatever the machine's speed.
static volatile bool hurry;

int clock_gettime(clockid_t clock, struct timespec *now) {
    static long skipped;
    int status = (int)syscall(SYS_clock_gettime, clock, now);
    now->tv_sec += __atomic_add_fetch(&skipped, hurry, __ATOMIC_SEQ_CST);
    return status;
}

#endif
