// instructions JOB BACKEND TIMES runs one kernel's job so often, and prints its name. `make count-aarch64` counts the
// instructions of one more time under QEMU.
#include <fffactor.h>
#include <stdio.h>
#include <stdlib.h>

enum Call { PRODUCT, ROOTS, MASK };

static const struct {
    const char *name, *field;
    enum Call call;
    size_t degree;
} JOBS[] = {
    {"schoolbook product", "GF(2^31 - 1)", PRODUCT, 31}, {"schoolbook product", "GF(2^255 - 19)", PRODUCT, 15},
    {"transformed product", "GF(65537)", PRODUCT, 1023}, {"transformed product", "GF(2^60 - 93)", PRODUCT, 1023},
    {"Karatsuba product", "GF(2)", PRODUCT, 8191},       {"product", "GF(2^128)", PRODUCT, 31},
    {"root finder", "GF(2^13)", ROOTS, 64},              {"secret root mask", "GF(2^12)", MASK, 64},
};

static void check(ff_status status) {
    if (status == FF_OK) return;
    fprintf(stderr, "%s\n", ff_last_error());
    exit(1);
}

int main(int argc, char **argv) {
    static uint64_t words[1 << 13], out[64];
    const size_t job = argc == 4 ? strtoul(argv[1], NULL, 10) : SIZE_MAX;
    if (job >= sizeof JOBS / sizeof *JOBS) return 2;
    ff_ctx *field;
    ff_poly *f[2], *product = NULL;
    ff_root_finder *finder = NULL;
    check(ff_ctx_parse(JOBS[job].field, 0, &field));
    check(ff_ctx_limit_backend(field, atoi(argv[2])));
    size_t count, len = (JOBS[job].degree + 1) * ff_ctx_element_words(field);
    for (int index = 0; index < 2; index++) {
        check(ff_element_random(field, (uint64_t)index, words, len));
        check(ff_poly_from_coeffs(field, words, len, &f[index]));
    }
    if (JOBS[job].call >= ROOTS) check(ff_root_finder_new(field, JOBS[job].degree, &finder));
    for (int times = atoi(argv[3]); times > 0; times--) {
        switch (JOBS[job].call) {
        case PRODUCT: check(ff_poly_mul(field, f[0], f[1], &product)); break;
        case ROOTS: check(ff_root_finder_run(finder, words, len, out, 64, &count)); break;
        case MASK: check(ff_secret_root_mask(finder, words, len, out, 64)); break;
        }
        ff_free(product);
    }
    printf("%s,%s,%zu", JOBS[job].name, JOBS[job].field, JOBS[job].degree);
    ff_free(finder), ff_free(f[0]), ff_free(f[1]), ff_free(field);
    return 0;
}
