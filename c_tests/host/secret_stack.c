// What a constant-time call leaves on the stack does not depend on its secret.
#include "host.h"

#include "../secret/calls.h"

enum { STACK_BYTES = 256 << 10, DEPTH = 64 << 10 };

static setting current;
static unsigned char *stack, left[3][DEPTH];

// Copies the stack below this frame after a call.
static void *run(void *argument) {
    const int *which = (const int *)argument;
    const size_t top = (size_t)((unsigned char *)__builtin_frame_address(0) - stack) - 512;
    for (int round = 0; round < 3; round++) {
        uint64_t seed = base_seed() + (uint64_t)round;
        for (size_t i = 0; i < COUNT(current.secret); i++) current.secret[i] = next_random(&seed);
        CHECK_OK(call_on_secret(&current, *which));
        for (size_t i = 0; i < DEPTH; i++) left[round][i] = ((volatile unsigned char *)stack)[top - DEPTH + i];
    }
    return NULL;
}

int main(void) {
    CHECK(posix_memalign((void **)&stack, 4096, STACK_BYTES) == 0);
    for (int32_t backend = FF_BACKEND_PORTABLE; backend <= FF_BACKEND_AVX512; backend++) {
        for (size_t bits = 8; bits <= 13; bits += 5) {
            open_setting(&current, bits, 64, backend);
            for (int call = 0; call < CALLS; call++) {
                pthread_attr_t attributes;
                pthread_t thread;
                CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstack(&attributes, stack, STACK_BYTES) == 0);
                CHECK(pthread_create(&thread, &attributes, run, &call) == 0 && pthread_join(thread, NULL) == 0);
                // The first round also loads the functions that it calls.
                check_that(memcmp(left[1], left[2], DEPTH) == 0, CALL_NAMES[call], __FILE__, __LINE__);
            }
            close_setting(&current);
        }
    }
    free(stack);
    return 0;
}
