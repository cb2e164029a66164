// Looks for a difference in time between two classes of secrets, by Welch's t-test (Reparaz, Balasch and Verbauwhede,
// "Dude, is my code constant time?", 2017). See README.md.
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <time.h>

#include "../../c_tests/secret/calls.h"

enum { SAMPLES = 200000, OPEN_CALL = CALLS };

// Above this, the two classes differ beyond doubt.
static const double LEAK = 10;

static setting current;
static double times[SAMPLES], sorted[SAMPLES];
static bool is_sparse[SAMPLES];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)(time.tv_sec % 10000) * 1e9 + (double)time.tv_nsec;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double welch(size_t count, double ceiling) {
    double n[2] = {0, 0}, mean[2] = {0, 0}, squares[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        if (times[i] > ceiling) continue;
        const int kind = is_sparse[i];
        const double step = times[i] - mean[kind];
        mean[kind] += step / ++n[kind];
        squares[kind] += step * (times[i] - mean[kind]);
    }
    return fabs(mean[0] - mean[1]) / sqrt(squares[0] / n[0] / n[0] + squares[1] / n[1] / n[1]);
}

// One class is random, and the other zero but for one term. The slowest samples are mostly interrupts, so the test
// is repeated under several ceilings.
static double largest_t(int call) {
    const double start = now();
    uint64_t seed = base_seed();
    size_t count = 0, found;
    for (; count < SAMPLES && now() - start < 3e9; count++) {
        is_sparse[count] = next_random(&seed) & 1;
        const uint64_t mask = ((uint64_t)!is_sparse[count] << current.bits) - !is_sparse[count];
        for (size_t i = 0; i < COUNT(current.secret); i++) current.secret[i] = next_random(&seed) & mask;
        current.secret[current.t] = 1;
        const double before = now();
        CHECK_OK(call == OPEN_CALL ? ff_root_finder_run(current.finder, current.secret, current.t + 1, current.out, MOST_T, &found)
                                   : call_on_secret(&current, call));
        sorted[count] = times[count] = now() - before;
    }
    qsort(sorted, count, sizeof *sorted, ascending);
    return fmax(welch(count, sorted[count / 2]), fmax(welch(count, sorted[count / 10 * 9]), welch(count, sorted[count - 1])));
}

int main(void) {
    bool passes = true;
    for (int32_t backend = FF_BACKEND_PORTABLE; backend <= FF_BACKEND_AVX512; backend++) {
        const bool runs = open_setting(&current, 12, 64, backend);
        for (int call = 0; runs && call <= OPEN_CALL; call++) {
            const double t = largest_t(call);
            printf("back end %d, %s: |t| = %.1f\n", (int)backend, call == OPEN_CALL ? "ff_root_finder_run, which must leak" : CALL_NAMES[call], t);
            passes &= (t > LEAK) == (call == OPEN_CALL);
        }
        close_setting(&current);
    }
    return !passes;
}
