// What the examples share: stopping at a failure, and polynomials over GF(2) that fit a word.
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <fffactor.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static inline void must(ff_status status) {
    if (status == FF_OK) return;
    fprintf(stderr, "%s: %s\n", ff_strerror(status), ff_last_error());
    exit(1);
}

static inline uint64_t bits_of(const ff_poly *f) {
    uint64_t bits;
    must(ff_poly_bits(f, &bits, 1));
    return bits;
}

// GF(2^k), with the default modulus.
static inline ff_ctx *binary_field(size_t k, uint64_t seed) {
    ff_ctx *gf2, *field;
    must(ff_ctx_new(2, seed, &gf2));
    must(ff_ctx_new_default_extension(gf2, k, &field));
    ff_free(gf2);
    return field;
}

// a^exponent in GF(2^k), for k from 2 to 64.
static inline uint64_t power_of_a(const ff_ctx *field, uint64_t exponent) {
    uint64_t element = 2;
    must(ff_element_pow(field, &element, &exponent, 1, &element, 1));
    return element;
}

#endif
