// Each constant-time call, on a secret array. The checks of those calls share this.
#ifndef SECRET_CALLS_H
#define SECRET_CALLS_H

#include "../check.h"

enum { MOST_T = 128, CALLS = 4 };

static const char *const CALL_NAMES[CALLS] = {"root mask", "evaluate all", "berlekamp massey", "minimal polynomial"};

typedef struct {
    ff_ctx *ctx;
    ff_root_finder *finder;
    size_t bits, t;
    uint64_t modulus[MOST_T + 1], secret[2 * MOST_T], out[1 << 16];
    size_t order;
    bool found;
} setting;

// Returns whether the processor has this back end.
static inline bool open_setting(setting *self, size_t bits, size_t t, int32_t backend) {
    ff_ctx *gf2;
    ff_poly *modulus;
    CHECK_OK(ff_ctx_new(2, 0, &gf2));
    CHECK_OK(ff_ctx_limit_backend(gf2, backend));
    CHECK_OK(ff_ctx_new_default_extension(gf2, bits, &self->ctx));
    CHECK_OK(ff_root_finder_new(self->ctx, t, &self->finder));
    // The calls do not look at whether it is irreducible.
    CHECK_OK(ff_poly_from_terms(self->ctx, (const uint64_t[]){t, 0}, 2, NULL, 0, &modulus));
    CHECK_OK(ff_poly_coeffs(modulus, self->modulus, t + 1));
    self->bits = bits, self->t = t;
    ff_free(modulus);
    ff_free(gf2);
    return ff_ctx_backend(self->ctx) == backend;
}

static inline void close_setting(setting *self) {
    ff_free(self->finder);
    ff_free(self->ctx);
}

static inline ff_status call_on_secret(setting *self, int call) {
    const size_t t = self->t, points = (size_t)1 << self->bits;
    switch (call) {
    case 0: return ff_secret_root_mask(self->finder, self->secret, t + 1, self->out, (points + 63) / 64);
    case 1: return ff_secret_evaluate_all(self->finder, self->secret, t + 1, self->out, points);
    case 2: return ff_secret_berlekamp_massey(self->finder, self->secret, 2 * t, self->out, t + 1, &self->order);
    default:
        return ff_secret_minimal_polynomial(self->finder, self->modulus, t + 1, self->secret, t, self->out, t + 1, &self->found);
    }
}

#endif
