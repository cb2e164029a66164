// A Goppa polynomial of degree 128 over GF(2^13), the size in Classic McEliece's largest parameter
// sets. The seed and stream give the same one everywhere. This call is not constant-time, so it
// is for experiments and test vectors; goppa_code.c has the one for secret keys.
#include "example.h"

enum { DEGREE = 128, SEED = 2024, STREAM = 0 };

int main(void) {
    ff_ctx *field = binary_field(13, SEED);
    ff_poly *goppa;
    uint64_t coefficients[DEGREE + 1];
    must(ff_random_irreducible(field, DEGREE, STREAM, &goppa));
    must(ff_poly_coeffs(goppa, coefficients, DEGREE + 1));
    for (size_t i = 0; i <= DEGREE; i++) {
        printf("%04" PRIX64 "%c", coefficients[i], i % 16 == 15 || i == DEGREE ? '\n' : ' ');
    }
    ff_free(goppa);
    ff_free(field);
    return 0;
}
