// The static library and another Rust static library work side by side.
#include <fffactor.h>

void neighbour_start(void);
uint32_t neighbour_panic(void);

int main(void) {
    ff_ctx *ctx;
    neighbour_start();
    if (neighbour_panic() != 1 || ff_ctx_new(91, 0, &ctx) != FF_ERR_NOT_PRIME) return 1;
    if (neighbour_panic() != 2 || ff_ctx_new(97, 0, &ctx) != FF_OK) return 2;
    ff_free(ctx);
    return 0;
}
