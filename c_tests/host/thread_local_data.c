// glibc takes a program's thread-local data out of each thread's stack. This leaves almost none of a
// megabyte, and the helpers must still have theirs.
#include "host.h"

static __thread volatile char data[(1 << 20) - (24 << 10)];

int main(void) {
    data[0] = 1;
    EACH_FAMILY(field) {
        ff_ctx *ctx = open_field(field);
        ff_poly *f = seeded_poly(ctx, 3 * field->degree, 6);
        uint64_t expected = solve(ctx, f);
        work_until_threads(ctx, 2, NULL);
        CHECK(solve(ctx, f) == expected);
        ff_free(f);
        ff_free(ctx);
    }
    return data[0] != 1;
}
