// Recovers an LFSR from 64 bits of its output, and finds out whether its period is the longest possible.
#include "example.h"

enum { BITS = 64 };

int main(void) {
    // The unknown register: each bit is the sum of those 10, 30, 31 and 32 places before it.
    uint64_t stream[BITS + 8];
    for (size_t i = 0; i < BITS + 8; i++) {
        stream[i] = i < 32 ? 0xACE1F00D >> i & 1 : stream[i - 10] ^ stream[i - 30] ^ stream[i - 31] ^ stream[i - 32];
    }

    ff_ctx *gf2;
    ff_poly *recurrence;
    bool is_primitive;
    uint64_t period;
    char text[100];
    must(ff_ctx_new(2, 0, &gf2));
    must(ff_berlekamp_massey(gf2, stream, BITS, &recurrence));
    must(ff_poly_format(recurrence, text, sizeof text, NULL));
    must(ff_is_primitive(gf2, recurrence, NULL, 0, 0, &is_primitive));
    must(ff_order(gf2, recurrence, NULL, 0, 0, &period, 1, NULL));
    printf("%s: %sprimitive, period %" PRIu64 "\n", text, is_primitive ? "" : "not ", period);

    const size_t degree = (size_t)ff_poly_degree(recurrence);
    for (size_t i = BITS; i < BITS + 8; i++) {
        uint64_t next = 0;
        for (size_t j = 0; j < degree; j++) next ^= bits_of(recurrence) >> j & stream[i - degree + j];
        printf("%s", next == stream[i] ? "predicted " : "missed ");
    }
    printf("\n");
    ff_free(recurrence);
    ff_free(gf2);
    return 0;
}
