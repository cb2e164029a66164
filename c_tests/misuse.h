// Valid arguments and verdicts for the test that scripts/misuse.py generates from the header.
#ifndef MISUSE_H
#define MISUSE_H

#include "check.h"

enum { MOST_PARAMETERS = 12, ROOM = 64 };

static const uint64_t WORDS[ROOM] = {1};

// Made afresh for each call, over GF(2).
static struct {
    ff_ctx *ctx, *extension;
    ff_poly *poly, *zero, *one, *foreign;
    ff_factors *factors;
    ff_roots *roots;
    ff_root_finder *finder;
    // Outputs, by the parameter's position.
    void *made[MOST_PARAMETERS];
    uint64_t room[MOST_PARAMETERS][ROOM];
} good;

static int passed, failed;

#define SUCCEEDS (status == FF_OK)
#define SURVIVES (status != FF_ERR_INTERNAL)
#define IS_REFUSED (status == FF_ERR_BAD_ARGUMENT || status == FF_ERR_LIMIT)
#define IS_NULL (status == FF_ERR_BAD_ARGUMENT && strstr(ff_last_error(), "NULL"))
#define IS_WRONG_KIND (status == FF_ERR_BAD_ARGUMENT && strstr(ff_last_error(), " ff_"))
#define IS_FOREIGN (status == FF_ERR_FIELD_MISMATCH)

#define TRY(verdict, call)                                \
    do {                                                  \
        prepare();                                        \
        ff_status status = (call);                        \
        judge(verdict, status, #verdict " for " #call);   \
    } while (0)

// A place for a handle, which the call must set: to NULL if it fails.
static void *unset_output(size_t position) {
    good.made[position] = (void *)WORDS;
    return &good.made[position];
}

static void prepare(void) {
    const uint64_t irreducible = 0xB, split = 0x6;
    ff_ctx *gf3;
    ff_poly *f;
    CHECK_OK(ff_ctx_new(2, 0, &good.ctx));
    CHECK_OK(ff_ctx_new(3, 0, &gf3));
    CHECK_OK(ff_poly_from_bits(good.ctx, &irreducible, 1, &good.poly));
    CHECK_OK(ff_ctx_new_extension(good.ctx, good.poly, &good.extension));
    CHECK_OK(ff_poly_from_bits(good.ctx, NULL, 0, &good.zero));
    CHECK_OK(ff_poly_from_bits(good.ctx, WORDS, 1, &good.one));
    CHECK_OK(ff_poly_from_terms(gf3, WORDS, 2, NULL, 0, &good.foreign));
    CHECK_OK(ff_poly_from_bits(good.ctx, &split, 1, &f));
    CHECK_OK(ff_factor(good.ctx, f, &good.factors));
    CHECK_OK(ff_find_roots(good.ctx, f, &good.roots));
    CHECK_OK(ff_root_finder_new(good.ctx, 3, &good.finder));
    // An extreme value may ask for a valid but endless job.
    CHECK_OK(ff_ctx_set_time_limit(good.ctx, 10000));
    CHECK_OK(ff_ctx_set_memory_limit(good.ctx, 16 << 20));
    ff_free(f);
    ff_free(gf3);
    // A message from an earlier case must not satisfy this one.
    CHECK(ff_ctx_new(4, 0, &gf3) == FF_ERR_NOT_PRIME);
}

static void judge(bool holds, ff_status status, const char *claim) {
    for (size_t i = 0; i < MOST_PARAMETERS; i++) {
        holds &= status == FF_OK ? good.made[i] != WORDS : good.made[i] == NULL;
        ff_free(good.made[i]);
        good.made[i] = NULL;
    }
    if (!holds) fprintf(stderr, "failed: %s\n  %s: %s\n", claim, ff_strerror(status), ff_last_error());
    ++*(holds ? &passed : &failed);
    void *handles[] = {good.ctx, good.extension, good.poly, good.zero, good.foreign, good.factors, good.roots,
                       good.finder, good.one};
    for (size_t i = 0; i < COUNT(handles); i++) ff_free(handles[i]);
}

static int conclude(void) {
    printf("misuse: %d passed, %d failed\n", passed, failed);
    return failed > 0;
}

#endif
