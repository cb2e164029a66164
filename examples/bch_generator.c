// Generators of binary BCH codes: the lcm of the minimal polynomials of b, b^2, ..., b^zeros, where
// b has the code's length as its order. The Golay code is the one of length 23 with four such zeros.
#include "example.h"

static void print_generator(const char *name, size_t k, uint64_t length, uint64_t zeros) {
    const uint64_t one = 1, step = ((UINT64_C(1) << k) - 1) / length;
    ff_ctx *field = binary_field(k, 0), *gf2;
    ff_poly *generator;
    must(ff_ctx_prime_subfield(field, &gf2));
    must(ff_poly_from_bits(gf2, &one, 1, &generator));
    for (uint64_t i = 1; i <= zeros; i++) {
        const uint64_t zero = power_of_a(field, i * step);
        ff_poly *minimal, *common, *product;
        must(ff_minimal_polynomial(field, &zero, 1, &minimal));
        must(ff_poly_gcd(gf2, generator, minimal, &common));
        if (ff_poly_degree(common) == 0) {
            must(ff_poly_mul(gf2, generator, minimal, &product));
            ff_free(generator);
            generator = product;
        }
        ff_free(common);
        ff_free(minimal);
    }
    printf("%s(%" PRIu64 ",%" PRId64 "): 0x%" PRIX64 "\n", name, length,
           (int64_t)length - ff_poly_degree(generator), bits_of(generator));
    ff_free(generator);
    ff_free(gf2);
    ff_free(field);
}

int main(void) {
    print_generator("BCH", 8, 255, 8);
    print_generator("Golay", 11, 23, 4);
    return 0;
}
