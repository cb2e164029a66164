// The factors and periods of standard CRCs. A CRC detects every error of two bits in a codeword no
// longer than its period, and with the factor x + 1 (0x3) every error of an odd number of bits.
#include "example.h"

static const struct {
    const char *name;
    uint64_t bits[2];
} CRCS[] = {
    {"CRC-8", {0x107, 0}},
    {"CRC-16/CCITT", {0x11021, 0}},
    {"CRC-16/ARC", {0x18005, 0}},
    {"CRC-24/OpenPGP", {0x1864CFB, 0}},
    {"CRC-32", {0x104C11DB7, 0}},
    {"CRC-32C", {0x11EDC6F41, 0}},
    {"CRC-64/ECMA", {0x42F0E1EBA9EA3693, 1}},
};

int main(void) {
    ff_ctx *gf2;
    must(ff_ctx_new(2, 0, &gf2));
    for (size_t crc = 0; crc < sizeof CRCS / sizeof *CRCS; crc++) {
        ff_poly *f;
        ff_factors *factors;
        uint64_t period;
        must(ff_poly_from_bits(gf2, CRCS[crc].bits, 2, &f));
        must(ff_order(gf2, f, NULL, 0, 0, &period, 1, NULL));
        must(ff_factor(gf2, f, &factors));
        printf("%s: period %" PRIu64 ", factors", CRCS[crc].name, period);
        for (size_t i = 0; i < ff_factors_len(factors); i++) {
            printf(" 0x%" PRIX64, bits_of(ff_factors_poly(factors, i)));
            if (ff_factors_multiplicity(factors, i) > 1) printf("^%zu", ff_factors_multiplicity(factors, i));
        }
        printf("\n");
        ff_free(factors);
        ff_free(f);
    }
    ff_free(gf2);
    return 0;
}
