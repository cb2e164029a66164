// The last step in decoding BCH(255,223): the error locator has the root a^-i for each wrong bit i.
#include "example.h"

enum { LENGTH = 255 };

int main(void) {
    const uint64_t coefficients[] = {0x01, 0xEF, 0x41, 0x05, 0x7A};
    ff_ctx *field = binary_field(8, 0);
    ff_poly *locator;
    ff_roots *roots;
    must(ff_poly_from_coeffs(field, coefficients, sizeof coefficients / sizeof *coefficients, &locator));
    must(ff_find_roots(field, locator, &roots));

    unsigned position_of[LENGTH + 1] = {0};
    for (unsigned i = 0; i < LENGTH; i++) position_of[power_of_a(field, LENGTH - i)] = i;

    // A locator without its full number of distinct roots shows more errors than the code corrects.
    const bool is_correctable = (int64_t)ff_roots_len(roots) == ff_poly_degree(locator);
    if (!is_correctable) printf("too many errors\n");
    for (size_t i = 0; is_correctable && i < ff_roots_len(roots); i++) {
        uint64_t root;
        must(ff_roots_value(roots, i, &root, 1));
        printf("root 0x%02" PRIX64 ": bit %u is wrong\n", root, position_of[root]);
    }

    ff_free(roots);
    ff_free(locator);
    ff_free(field);
    return 0;
}
