// Builds a binary Goppa code of length 64 that corrects 5 errors, and decodes a word by Sugiyama's algorithm.
// Only the `ff_secret_` call here is constant-time.
#include "example.h"

enum { M = 6, N = 1 << M, T = 5 };

int main(void) {
    ff_ctx *field = binary_field(M, 2024);
    ff_root_finder *finder;
    ff_poly *modulus, *goppa, *square, *syndrome, *locator;
    uint64_t extension[T + 1], element[T], coefficients[T + 1], support[N], weights[N], sums[2 * T] = {0}, roots[T];
    must(ff_root_finder_new(field, T, &finder));

    // The Goppa polynomial g is the minimal polynomial of a random element of GF((2^M)^T).
    must(ff_lowest_weight_irreducible(field, T, &modulus));
    must(ff_poly_coeffs(modulus, extension, T + 1));
    bool found = false;
    for (uint64_t stream = 0; !found; stream++) {
        must(ff_element_random(field, stream, element, T));
        must(ff_secret_minimal_polynomial(finder, extension, T + 1, element, T, coefficients, T + 1, &found));
    }
    must(ff_poly_from_coeffs(field, coefficients, T + 1, &goppa));

    // g^2 gives the same code. Row j of its parity-check matrix has z^j / g(z)^2 for each z of the support.
    for (size_t i = 0; i < N; i++) support[i] = i;
    must(ff_poly_mul(field, goppa, goppa, &square));
    must(ff_poly_evaluate_many(field, square, support, N, weights, N));
    must(ff_element_invert(field, weights, weights, N));
    const size_t wrong[T] = {0, 9, 23, 42, 63};
    for (size_t j = 0; j < 2 * T; j++) {
        for (size_t i = 0; i < T; i++) sums[2 * T - 1 - j] ^= weights[wrong[i]];
        must(ff_element_mul(field, weights, support, weights, N));
    }

    // Euclid's algorithm on x^2T and the syndrome, stopped half way, leaves the error locator as a cofactor.
    ff_poly *power;
    size_t count;
    must(ff_poly_from_terms(field, (const uint64_t[]){2 * T}, 1, NULL, 0, &power));
    must(ff_poly_from_coeffs(field, sums, 2 * T, &syndrome));
    must(ff_poly_partial_gcd(field, power, syndrome, T, NULL, NULL, &locator));
    must(ff_poly_coeffs(locator, coefficients, T + 1));
    must(ff_root_finder_run(finder, coefficients, T + 1, roots, T, &count));
    printf("wrong bits:");
    for (size_t i = 0; i < count; i++) printf(" %" PRIu64, roots[i]);
    printf("\n");

    void *handles[] = {locator, syndrome, power, square, goppa, modulus, finder, field};
    for (size_t i = 0; i < sizeof handles / sizeof *handles; i++) ff_free(handles[i]);
    return 0;
}
