// Decodes BCH(255,223), which corrects four bits, from the received word to the wrong positions.
#include "example.h"

enum { LENGTH = 255, T = 4 };

int main(void) {
    ff_ctx *field = binary_field(8, 0);
    ff_root_finder *finder;
    must(ff_root_finder_new(field, T, &finder));
    uint64_t power[LENGTH];
    unsigned position_of[LENGTH + 1];
    for (unsigned i = 0; i < LENGTH; i++) position_of[power[i] = power_of_a(field, i)] = i;

    // The zero codeword, with one more wrong bit each time.
    const unsigned wrong[] = {200, 3, 77, 254, 130};
    bool received[LENGTH] = {false};
    for (unsigned errors = 1; errors <= T + 1; errors++) {
        received[wrong[errors - 1]] = true;
        // The word's values at a, a^3, a^5 and a^7. From here on, nothing is allocated.
        uint64_t syndromes[T] = {0}, locators[T];
        for (unsigned i = 0; i < LENGTH; i++)
            for (unsigned j = 0; j < T && received[i]; j++) syndromes[j] ^= power[i * (2 * j + 1) % LENGTH];
        size_t count;
        bool correctable;
        must(ff_root_finder_decode(finder, syndromes, T, FF_SYNDROMES_ODD, locators, T, &count, &correctable));
        printf("%s", correctable ? "wrong bits:" : "too many errors");
        for (size_t i = 0; i < count; i++) printf(" %u", position_of[locators[i]]);
        printf("\n");
    }

    ff_free(finder);
    ff_free(field);
    return 0;
}
