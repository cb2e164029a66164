// Orders, primitivity, and primes from the caller.
#include "check.h"

static ff_poly *from_terms(const ff_ctx *gf2, const uint64_t *exponents, size_t count) {
    ff_poly *f;
    CHECK_OK(ff_poly_from_terms(gf2, exponents, count, NULL, 0, &f));
    return f;
}

int main(void) {
    ff_ctx *gf2;
    CHECK_OK(ff_ctx_new(2, 0, &gf2));
    ff_poly *aes = from_terms(gf2, (uint64_t[]){8, 4, 3, 1, 0}, 5);
    ff_poly *wide = from_terms(gf2, (uint64_t[]){128, 7, 2, 1, 0}, 5);
    ff_poly *zero = from_terms(gf2, NULL, 0);

    uint64_t order[3] = {9, 9, 9};
    size_t needed = 0;
    CHECK_OK(ff_order(gf2, aes, NULL, 0, 0, order, 3, NULL));
    CHECK(order[0] == 51 && order[1] == 0 && order[2] == 0);
    CHECK_FAILS(ff_order(gf2, wide, NULL, 0, 0, NULL, 0, &needed), FF_ERR_BUFFER_TOO_SMALL, "needs 2");
    CHECK(needed == 2);
    CHECK_OK(ff_order(gf2, wide, NULL, 0, 0, order, needed, &needed));
    CHECK(order[0] == UINT64_MAX && order[1] == UINT64_MAX);
    CHECK_FAILS(ff_order(gf2, zero, NULL, 0, 0, order, 3, NULL), FF_ERR_ZERO_POLYNOMIAL, "no order");

    const uint64_t primes[] = {274177, 0, 67280421310721, 0};
    bool is_primitive = true;
    CHECK_OK(ff_is_primitive(gf2, aes, NULL, 0, 0, &is_primitive));
    CHECK(!is_primitive);
    CHECK_OK(ff_is_primitive(gf2, wide, primes, 2, 2, &is_primitive));
    CHECK(is_primitive);
    CHECK_FAILS(ff_is_primitive(gf2, aes, primes, 2, 2, &is_primitive), FF_ERR_BAD_ARGUMENT, "274177");
    CHECK_FAILS(ff_is_primitive(gf2, aes, (uint64_t[]){15}, 1, 1, &is_primitive), FF_ERR_NOT_PRIME, "15");
    CHECK_FAILS(ff_is_primitive(gf2, aes, NULL, 1, 1, &is_primitive), FF_ERR_BAD_ARGUMENT, "NULL");
    CHECK_FAILS(ff_is_primitive(gf2, aes, primes, 1, 0, &is_primitive), FF_ERR_BAD_ARGUMENT, "prime_words");
    CHECK_FAILS(ff_is_primitive(gf2, aes, primes, SIZE_MAX, 2, &is_primitive), FF_ERR_BAD_ARGUMENT, "longer");

    ff_free(zero);
    ff_free(wide);
    ff_free(aes);
    ff_free(gf2);
    return 0;
}
