// The supersingular curves that are 2-isogenous to one: the roots of the modular polynomial at its j-invariant.
#include "example.h"

// Row n is the coefficient of Y^n, as a polynomial in j.
static const int64_t MODULAR[4][4] = {
    {-157464000000000, 8748000000, -162000, 1},
    {8748000000, 40773375, 1488, 0},
    {-162000, 1488, -1, 0},
    {1, 0, 0, 0},
};

int main(void) {
    ff_ctx *field;
    ff_poly *f;
    ff_roots *roots;
    uint64_t j[2], coefficients[4][2];
    must(ff_ctx_parse("GF(431^2, i^2 + 1)", 0, &field));
    must(ff_element_parse(field, "208*i + 161", j, 2));
    for (size_t n = 0; n < 4; n++) {
        must(ff_poly_from_ints(field, MODULAR[n], 4, &f));
        must(ff_poly_evaluate(field, f, j, 2, coefficients[n], 2));
        ff_free(f);
    }
    must(ff_poly_from_coeffs(field, coefficients[0], 8, &f));
    must(ff_find_roots(field, f, &roots));
    for (size_t index = 0; index < ff_roots_len(roots); index++) {
        must(ff_roots_value(roots, index, j, 2));
        printf("%" PRIu64 "*i + %" PRIu64 "\n", j[1], j[0]);
    }
    ff_free(roots);
    ff_free(f);
    ff_free(field);
    return 0;
}
