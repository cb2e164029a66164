// Under valgrind, marks the secrets as undefined, so that any branch or address that depends on one is reported.
#include <valgrind/memcheck.h>

#include "calls.h"

static setting current;

static void draw_secret(uint64_t seed) {
    seed += base_seed();
    for (size_t i = 0; i < COUNT(current.secret); i++) current.secret[i] = next_random(&seed) >> (64 - current.bits);
    VALGRIND_MAKE_MEM_UNDEFINED(current.secret, sizeof current.secret);
}

// The taint reaches the output, so it was followed all the way.
static bool is_tainted(const uint64_t *word) {
    uint64_t undefined = 0;
    return VALGRIND_GET_VBITS(word, &undefined, sizeof *word) == 1 && undefined != 0;
}

int main(void) {
    const size_t degrees[] = {1, 2, 3, 7, 13, 30, 64, 119, 128};
    CHECK(RUNNING_ON_VALGRIND);
    for (int32_t backend = FF_BACKEND_PORTABLE; backend <= FF_BACKEND_AVX512; backend++) {
        size_t calls = 0;
        for (size_t bits = 2; bits <= 16; bits++) {
            for (size_t i = 0; i < COUNT(degrees); i++) {
                const size_t t = degrees[i];
                const bool is_chosen = bits == 13 || (t < 119 && (bits + i) % 2 == 0);
                if (!is_chosen) continue;
                const bool runs = open_setting(&current, bits, t, backend);
                for (int call = 0; runs && call < CALLS - (t > 64); call++, calls++) {
                    draw_secret(calls);
                    CHECK_OK(call_on_secret(&current, call));
                    CHECK(is_tainted(current.out));
                    check_that(VALGRIND_COUNT_ERRORS == 0, CALL_NAMES[call], __FILE__, __LINE__);
                }
                close_setting(&current);
            }
        }
        printf("back end %d: %zu calls, no report\n", (int)backend, calls);
    }

    // The same check must fail on a call that is not constant-time.
    ff_poly *f;
    ff_roots *roots;
    open_setting(&current, 13, 64, FF_BACKEND_AVX2);
    draw_secret(0);
    CHECK_OK(ff_poly_from_coeffs(current.ctx, current.secret, 65, &f));
    const unsigned before = VALGRIND_COUNT_ERRORS;
    CHECK_OK(ff_find_roots(current.ctx, f, &roots));
    printf("ff_find_roots: %u reports\n", VALGRIND_COUNT_ERRORS - before);
    CHECK(VALGRIND_COUNT_ERRORS > before);
    return 0;
}
