// Text in and out: parsing, the buffer rules of printing, lists and CRC constants.
#include "check.h"

static char text[128];

static bool prints_as(const ff_poly *f, const char *expected) {
    return ff_poly_format(f, text, sizeof text, NULL) == FF_OK && strcmp(text, expected) == 0;
}

static void test_fields(void) {
    ff_ctx *ctx;
    CHECK_OK(ff_ctx_parse("256", 0, &ctx));
    CHECK_OK(ff_ctx_format(ctx, text, sizeof text, NULL));
    CHECK(strcmp(text, "GF(2^8, x^8 + x^4 + x^3 + x^2 + 1)") == 0);

    uint64_t element[2] = {9, 9};
    CHECK_OK(ff_element_parse(ctx, "a^8", element, 2));
    CHECK(element[0] == 0x1D && element[1] == 0);
    CHECK_OK(ff_element_format(ctx, element, 1, text, sizeof text, NULL));
    CHECK(strcmp(text, "a^4 + a^3 + a^2 + 1") == 0);
    element[0] = 256;
    CHECK_FAILS(ff_element_format(ctx, element, 1, text, sizeof text, NULL), FF_ERR_BAD_ARGUMENT, "range");
    CHECK_FAILS(ff_element_parse(ctx, "a", NULL, 0), FF_ERR_BUFFER_TOO_SMALL, "needs 1");
    ff_free(ctx);

    CHECK_FAILS(ff_ctx_parse("561", 0, &ctx), FF_ERR_NOT_PRIME, "not a field");
    CHECK(ctx == NULL);
    CHECK_FAILS(ff_ctx_parse("GF(4, x^2+1)", 0, &ctx), FF_ERR_REDUCIBLE_MODULUS, "reducible");
    CHECK_FAILS(ff_ctx_parse("GF(7", 0, &ctx), FF_ERR_PARSE, "column 5");
    CHECK_FAILS(ff_ctx_parse(NULL, 0, &ctx), FF_ERR_BAD_ARGUMENT, "NULL");
}

static void test_polynomials(const ff_ctx *gf7) {
    ff_poly *f;
    ff_factors *factors;
    CHECK_OK(ff_poly_parse(gf7, "3t(t + 1)^2", &f));
    CHECK(prints_as(f, "3*x^3 + 6*x^2 + 3*x"));
    CHECK_OK(ff_factor(gf7, f, &factors));
    CHECK_OK(ff_factors_format(factors, text, sizeof text, NULL));
    CHECK(strcmp(text, "3 * x * (x + 1)^2") == 0);
    CHECK(prints_as(ff_factors_poly(factors, 1), "x + 1"));
    ff_free(factors);
    ff_free(f);

    CHECK_FAILS(ff_poly_parse(gf7, "x^2 + y", &f), FF_ERR_PARSE, "column 7");
    CHECK(f == NULL);
    CHECK_FAILS(ff_poly_parse(gf7, "x + \xff", &f), FF_ERR_PARSE, "UTF-8");
    CHECK_FAILS(ff_poly_parse(gf7, "x^99999999999999", &f), FF_ERR_LIMIT, "limit of 16777216");
    CHECK_FAILS(ff_poly_parse(gf7, NULL, &f), FF_ERR_BAD_ARGUMENT, "NULL");

    CHECK_OK(ff_poly_parse_list(gf7, "[1, 0, -1]", FF_LIST_ASCENDING, &f));
    CHECK(prints_as(f, "6*x^2 + 1"));
    ff_free(f);
    CHECK_OK(ff_poly_parse_list(gf7, "[1, 0, -1]", FF_LIST_DESCENDING, &f));
    CHECK(prints_as(f, "x^2 + 6"));
    ff_free(f);
    CHECK_FAILS(ff_poly_parse_list(gf7, "[1]", 0, &f), FF_ERR_BAD_ARGUMENT, "FF_LIST_");
}

static void test_buffers(const ff_ctx *gf7) {
    ff_poly *f;
    size_t needed;
    CHECK_OK(ff_poly_parse(gf7, "x + 1", &f));
    CHECK_FAILS(ff_poly_format(f, NULL, 0, &needed), FF_ERR_BUFFER_TOO_SMALL, "needs 6");
    CHECK(needed == 6);
    for (size_t size = 1; size < 8; size++) {
        memset(text, '?', sizeof text);
        CHECK(ff_poly_format(f, text, size, &needed) == (size < 6 ? FF_ERR_BUFFER_TOO_SMALL : FF_OK));
        CHECK(needed == 6 && text[size] == '?' && strcmp(text, size < 6 ? "" : "x + 1") == 0);
    }
    CHECK_FAILS(ff_poly_format(f, NULL, 6, &needed), FF_ERR_BAD_ARGUMENT, "NULL");
    CHECK_FAILS(ff_poly_format(NULL, text, sizeof text, &needed), FF_ERR_BAD_ARGUMENT, "NULL");
    CHECK(needed == 0 && text[0] == 0);
    ff_free(f);
}

static void test_crc(const ff_ctx *gf7) {
    const int32_t notations[] = {FF_CRC_FULL, FF_CRC_NORMAL, FF_CRC_REVERSED, FF_CRC_KOOPMAN};
    const uint64_t constants[] = {0x104C11DB7, 0x04C11DB7, 0xEDB88320, 0x82608EDB};
    ff_ctx *gf2;
    ff_poly *f;
    uint64_t word;
    CHECK_OK(ff_ctx_new(2, 0, &gf2));
    for (size_t from = 0; from < COUNT(notations); from++) {
        CHECK_OK(ff_poly_from_crc(gf2, &constants[from], 1, 32, notations[from], &f));
        for (size_t to = 0; to < COUNT(notations); to++) {
            CHECK_OK(ff_poly_crc(f, notations[to], &word, 1));
            CHECK(word == constants[to]);
        }
        ff_free(f);
    }
    CHECK_FAILS(ff_poly_from_crc(gf2, constants, 1, 32, FF_CRC_NORMAL, &f), FF_ERR_BAD_ARGUMENT, "33 bits");
    CHECK_FAILS(ff_poly_from_crc(gf2, constants, 1, 32, 0, &f), FF_ERR_BAD_ARGUMENT, "FF_CRC_");
    CHECK_FAILS(ff_poly_from_crc(gf7, constants, 1, 32, FF_CRC_FULL, &f), FF_ERR_FIELD_MISMATCH, "GF(2)");
    ff_free(gf2);
}

int main(void) {
    ff_ctx *gf7;
    CHECK_OK(ff_ctx_parse("GF(7)", 0, &gf7));
    test_fields();
    test_polynomials(gf7);
    test_buffers(gf7);
    test_crc(gf7);
    ff_free(gf7);
    return 0;
}
