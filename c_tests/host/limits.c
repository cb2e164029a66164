// Input at a limit is accepted. Input over it is refused before any large allocation.
#include "heap.h"

#define CHECK_REFUSED(call, limit)                                   \
    do {                                                             \
        char cause[32];                                              \
        snprintf(cause, sizeof cause, "limit of %d", (int)(limit));  \
        size_t before = heap_mark();                                 \
        CHECK_FAILS(call, FF_ERR_LIMIT, cause);                      \
        CHECK(heap.peak - before < 65536 && heap.live == before);     \
    } while (0)

static void degrees(void) {
    ff_poly *f;
    // Zeros that are never written take no memory.
    uint64_t *words = new_words(FF_MAX_DEGREE + 2);
    words[FF_MAX_DEGREE + 1] = 1;
    EACH_FAMILY(field) {
        ff_ctx *ctx = open_field(field);
        uint64_t limit = field == FAMILIES ? FF_MAX_DEGREE_GF2 : FF_MAX_DEGREE;
        const uint64_t over[] = {limit + 1, UINT64_C(1) << 32, UINT64_C(1) << 61, UINT64_MAX};
        for (size_t i = 0; i < COUNT(over); i++) CHECK_REFUSED(ff_poly_from_terms(ctx, over + i, 1, NULL, 0, &f), limit);
        if (ff_ctx_element_words(ctx) == 1) {
            CHECK(ff_poly_from_terms(ctx, &limit, 1, NULL, 0, &f) == FF_OK && ff_poly_degree(f) == (int64_t)limit);
            ff_free(f);
        }
        if (field == FAMILIES) CHECK_REFUSED(ff_poly_from_bits(ctx, words, FF_MAX_DEGREE + 2, &f), limit);
        if (field == FAMILIES + 1) {
            CHECK_REFUSED(ff_poly_from_coeffs(ctx, words, FF_MAX_DEGREE + 2, &f), limit);
            CHECK_REFUSED(ff_poly_from_ints(ctx, (const int64_t *)words, FF_MAX_DEGREE + 2, &f), limit);
        }
        ff_free(ctx);
    }
    free(words);
}

static void primes(void) {
    uint64_t p[FF_MAX_PRIME_BITS / 64 + 1];
    ff_ctx *ctx;
    memset(p, 0xFF, sizeof p);
    p[COUNT(p) - 1] = 1;
    CHECK_REFUSED(ff_ctx_new_big(p, COUNT(p), 0, &ctx), FF_MAX_PRIME_BITS);
    p[COUNT(p) - 1] = 0;
    CHECK_FAILS(ff_ctx_new_big(p, COUNT(p), 0, &ctx), FF_ERR_NOT_PRIME, "10240 bits");
}

static void extension(const family *field, uint64_t limit) {
    const uint64_t exponents[] = {limit + 1, 0};
    ff_ctx *base = open_field(field), *ctx;
    ff_poly *modulus;
    CHECK_OK(ff_poly_from_terms(base, exponents, 2, NULL, 0, &modulus));
    CHECK_REFUSED(ff_ctx_new_extension(base, modulus, &ctx), limit);
    ff_free(modulus);
    ff_free(base);
}

static void texts(void) {
    char nested[2 * FF_MAX_TEXT_NESTING + 4] = {0};
    ff_ctx *ctx = open_field(&FAMILIES[2]), *none;
    ff_poly *f;
    memset(nested, '(', FF_MAX_TEXT_NESTING + 1);
    nested[FF_MAX_TEXT_NESTING + 1] = 'x';
    memset(nested + FF_MAX_TEXT_NESTING + 2, ')', FF_MAX_TEXT_NESTING + 1);
    CHECK_REFUSED(ff_poly_parse(ctx, nested, &f), FF_MAX_TEXT_NESTING);
    CHECK_REFUSED(ff_poly_parse(ctx, "x^99999999999 + 1", &f), FF_MAX_DEGREE);
    CHECK_REFUSED(ff_poly_parse(ctx, "(x^2 + x + 1)^16000000", &f), FF_MAX_DEGREE);
    CHECK_REFUSED(ff_ctx_parse("GF(2^1000000)", 0, &none), FF_MAX_BINARY_EXTENSION_DEGREE);
    ff_free(ctx);
}

static void constructions(void) {
    ff_ctx *ctx = open_field(&FAMILIES[2]), *none;
    ff_poly *f;
    CHECK_REFUSED(ff_ctx_new_default_extension(ctx, FF_MAX_EXTENSION_DEGREE + 1, &none), FF_MAX_EXTENSION_DEGREE);
    CHECK_REFUSED(ff_random_irreducible(ctx, FF_MAX_DEGREE + 1, 0, &f), FF_MAX_DEGREE);
    CHECK_REFUSED(ff_lowest_weight_primitive(ctx, FF_MAX_DEGREE + 1, NULL, 0, 0, &f), FF_MAX_DEGREE);
    CHECK_FAILS(ff_cyclotomic(ctx, 2147483647, &f), FF_ERR_LIMIT, "over the limit");
    ff_free(ctx);
}

// Primitivity here needs the primes of a number of 5865 bits.
static void integer_factoring_gives_up(void) {
    ff_ctx *ctx = open_field(&FAMILIES[4]);
    ff_poly *f;
    CHECK_FAILS(ff_random_primitive(ctx, 23, 0, NULL, 0, 0, &f), FF_ERR_UNDECIDED, "prime");
    ff_free(ctx);
}

int main(void) {
    degrees();
    primes();
    texts();
    constructions();
    integer_factoring_gives_up();
    extension(&FAMILIES[0], FF_MAX_BINARY_EXTENSION_DEGREE);
    extension(&FAMILIES[1], FF_MAX_EXTENSION_DEGREE);
    extension(&FAMILIES[4], FF_MAX_ELEMENT_WORDS / 4);
    return 0;
}
