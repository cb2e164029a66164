// Assertions for the C tests. A failure prints its place and exits.
#ifndef CHECK_H
#define CHECK_H

#include <fffactor.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK((call) == FF_OK)
// The call fails with this status, and the message contains `cause`.
#define CHECK_FAILS(call, status, cause) CHECK((call) == (status) && strstr(ff_last_error(), cause) != NULL)

static inline void check_that(bool holds, const char *condition, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: failed: %s\n  last error: %s\n", file, line, condition, ff_last_error());
    exit(1);
}

// FFFACTOR_SEED gives the tests other inputs.
static inline uint64_t base_seed(void) {
    const char *text = getenv("FFFACTOR_SEED");
    return text ? strtoull(text, NULL, 10) << 32 : 0;
}

// SplitMix64, for seeded inputs.
static inline uint64_t next_random(uint64_t *state) {
    uint64_t z = *state += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

#endif
