// Arrays of elements, in place and not; and the layout of a tower.
#include "families.h"

static void in_place(const family *field, size_t count) {
    ff_ctx *ctx = open_field(field);
    const size_t size = ff_ctx_element_words(ctx), words = count * size, bytes = words * sizeof(uint64_t);
    uint64_t *a = new_words(words), *b = new_words(words), *apart = new_words(words), *own = new_words(words);
    CHECK_OK(ff_element_random(ctx, base_seed(), a, words));
    CHECK_OK(ff_element_random(ctx, base_seed() + 1, b, words));
    for (size_t i = 0; i < words; i += size) b[i] = 1;
    ff_status (*const calls[])(const ff_ctx *, const uint64_t *, const uint64_t *, uint64_t *, size_t) = {
        ff_element_add, ff_element_sub, ff_element_mul, ff_element_div};
    for (size_t i = 0; i < COUNT(calls); i++) {
        CHECK_OK(calls[i](ctx, a, b, apart, words));
        CHECK_OK(calls[i](ctx, a, memcpy(own, b, bytes), own, words));
        CHECK(memcmp(own, apart, bytes) == 0);
        // The inverse operation, on its own left operand.
        CHECK_OK(calls[i ^ 1](ctx, own, b, own, words));
        CHECK(memcmp(own, a, bytes) == 0);
    }
    memset(&b[words - size], 0, size * sizeof *b);
    char cause[40];
    snprintf(cause, sizeof cause, "element %u", (unsigned)count - 1);
    CHECK_FAILS(ff_element_div(ctx, own, b, own, words), FF_ERR_ZERO_POLYNOMIAL, cause);
    memset(&b[words - size], 0xFF, size * sizeof *b);
    CHECK_FAILS(ff_element_mul(ctx, own, b, own, words), FF_ERR_BAD_ARGUMENT, cause);
    CHECK(memcmp(own, a, bytes) == 0);
    free(own), free(apart), free(b), free(a);
    ff_free(ctx);
}

// In GF(16)[b] / (b^2 + b + a^3), b^2 is b + a^3.
static void tower(void) {
    ff_ctx *base, *ctx;
    ff_poly *modulus;
    uint64_t b[] = {0, 1};
    CHECK_OK(ff_ctx_parse("GF(2^4, x^4 + x + 1)", 0, &base));
    CHECK_OK(ff_poly_from_coeffs(base, (const uint64_t[]){8, 1, 1}, 3, &modulus));
    CHECK_OK(ff_ctx_new_extension(base, modulus, &ctx));
    CHECK(ff_ctx_degree(ctx) == 8 && ff_ctx_element_words(ctx) == 2 && ff_ctx_element_bytes(ctx) == 1);
    CHECK_OK(ff_element_mul(ctx, b, b, b, 2));
    CHECK(b[0] == 8 && b[1] == 1);
    ff_free(modulus);
    ff_free(base);
    ff_free(ctx);
}

int main(void) {
    EACH_FAMILY(field) in_place(field, 1), in_place(field, 9), in_place(field, 700);
    tower();
    return 0;
}
