// Factors x^23 + 1 over GF(2). The two factors of degree 11 generate the binary Golay code.
#include <fffactor.h>
#include <inttypes.h>
#include <stdio.h>

int main(void) {
    const uint64_t exponents[] = {23, 0};
    ff_ctx *gf2 = NULL;
    ff_poly *f = NULL;
    ff_factors *factors = NULL;

    ff_status status = ff_ctx_new(2, 0, &gf2);
    if (status == FF_OK) status = ff_poly_from_terms(gf2, exponents, 2, NULL, 0, &f);
    if (status == FF_OK) status = ff_factor(gf2, f, &factors);
    for (size_t i = 0; status == FF_OK && i < ff_factors_len(factors); i++) {
        const ff_poly *factor = ff_factors_poly(factors, i);
        uint64_t bits;
        status = ff_poly_bits(factor, &bits, 1);
        if (status == FF_OK) printf("degree %" PRId64 ": 0x%" PRIX64 "\n", ff_poly_degree(factor), bits);
    }
    if (status != FF_OK) fprintf(stderr, "%s: %s\n", ff_strerror(status), ff_last_error());

    ff_free(factors);
    ff_free(f);
    ff_free(gf2);
    return status != FF_OK;
}
