// Each library's ff_poly_from_roots reaches its own callers.
#include <fffactor.h>

int use_other_library(void);

int main(void) {
    ff_ctx *ctx = NULL;
    ff_poly *f = NULL;
    const uint64_t roots[] = {1, 2};
    const int failed = ff_ctx_new(7, 0, &ctx) || ff_poly_from_roots(ctx, roots, 2, &f) || ff_poly_degree(f) != 2;
    ff_free(f);
    ff_free(ctx);
    return failed || use_other_library() != 42;
}
