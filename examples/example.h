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

// a^exponent in GF(2^k), for k <= 64: that is x^exponent modulo the field's modulus.
static inline uint64_t power_of_a(const ff_ctx *field, uint64_t exponent) {
    const uint64_t x_bits = 2;
    ff_ctx *gf2;
    ff_poly *modulus, *x, *power;
    must(ff_ctx_prime_subfield(field, &gf2));
    must(ff_ctx_modulus(field, &modulus));
    must(ff_poly_from_bits(gf2, &x_bits, 1, &x));
    must(ff_poly_pow_mod(gf2, x, &exponent, 1, modulus, &power));
    uint64_t element = bits_of(power);
    ff_free(power);
    ff_free(x);
    ff_free(modulus);
    ff_free(gf2);
    return element;
}

#endif
