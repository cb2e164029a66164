// Default moduli, counts, searches, minimal and cyclotomic polynomials.
#include "check.h"

// The bits of a polynomial over GF(2), which is then freed.
static uint64_t take_bits(ff_poly *f) {
    uint64_t bits;
    CHECK_OK(ff_poly_bits(f, &bits, 1));
    ff_free(f);
    return bits;
}

static void test_single_polynomials(const ff_ctx *gf2) {
    ff_ctx *gf256, *tower;
    ff_poly *f;
    CHECK_OK(ff_ctx_new_default_extension(gf2, 8, &gf256));
    CHECK(ff_ctx_new_default_extension(gf256, 2, &tower) == FF_OK && ff_ctx_degree(tower) == 16);
    ff_free(tower);
    CHECK(ff_ctx_modulus(gf256, &f) == FF_OK && take_bits(f) == 0x11D);
    CHECK(ff_minimal_polynomial(gf256, (uint64_t[]){8}, 1, &f) == FF_OK && take_bits(f) == 0x177);
    CHECK_FAILS(ff_minimal_polynomial(gf256, (uint64_t[]){256}, 1, &f), FF_ERR_BAD_ARGUMENT, "range");
    CHECK(ff_lowest_weight_irreducible(gf2, 8, &f) == FF_OK && take_bits(f) == 0x11B);
    CHECK(ff_lowest_weight_primitive(gf2, 8, NULL, 0, 0, &f) == FF_OK && take_bits(f) == 0x11D);
    CHECK(ff_cyclotomic(gf2, 15, &f) == FF_OK && take_bits(f) == 0x1BB);

    uint64_t words[5];
    CHECK_OK(ff_random_irreducible(gf256, 4, 7, &f));
    CHECK_OK(ff_poly_coeffs(f, words, 5));
    CHECK(memcmp(words, (uint64_t[]){181, 45, 191, 197, 1}, sizeof words) == 0);
    ff_free(f);
    CHECK_OK(ff_random_primitive(gf256, 4, 8, NULL, 0, 0, &f));
    CHECK_OK(ff_poly_coeffs(f, words, 5));
    CHECK(memcmp(words, (uint64_t[]){93, 86, 48, 144, 1}, sizeof words) == 0);
    ff_free(f);
    ff_free(gf256);
}

static void test_counts(const ff_ctx *gf2) {
    uint64_t count;
    size_t needed;
    CHECK(ff_count_irreducibles(gf2, 8, &count, 1, NULL) == FF_OK && count == 30);
    CHECK(ff_count_irreducibles(gf2, 128, &count, 1, &needed) == FF_ERR_BUFFER_TOO_SMALL && needed == 2);
    CHECK_FAILS(ff_count_irreducibles(gf2, 0, &count, 1, NULL), FF_ERR_BAD_ARGUMENT, "at least 1");
}

static void test_lists(const ff_ctx *gf2) {
    ff_poly *first[2], *rest[3];
    size_t count;
    CHECK(ff_list_irreducibles(gf2, 4, NULL, NULL, first, 2, &count) == FF_OK && count == 2);
    CHECK(ff_list_irreducibles(gf2, 4, first[1], NULL, rest, 3, &count) == FF_OK && count == 1);
    CHECK(take_bits(rest[0]) == 0x1F && rest[1] == NULL && rest[2] == NULL);
    CHECK(ff_list_primitives(gf2, 4, NULL, first[0], NULL, 0, 0, rest, 3, &count) == FF_OK && count == 1);
    CHECK(take_bits(rest[0]) == 0x13);
    CHECK_FAILS(ff_list_irreducibles(gf2, 0, NULL, NULL, rest, 3, &count), FF_ERR_BAD_ARGUMENT, "degree");
    CHECK(count == 0 && rest[0] == NULL);
    CHECK_FAILS(ff_list_irreducibles(gf2, 4, NULL, NULL, rest, 3, NULL), FF_ERR_BAD_ARGUMENT, "count");
    CHECK(take_bits(first[0]) == 0x13 && take_bits(first[1]) == 0x19);
}

int main(void) {
    ff_ctx *gf2;
    CHECK_OK(ff_ctx_new(2, 42, &gf2));
    test_single_polynomials(gf2);
    test_counts(gf2);
    test_lists(gf2);
    ff_free(gf2);
    return 0;
}
