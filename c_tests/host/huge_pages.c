// The advice to use huge pages never lands on memory that the host goes on to use.
#include "host.h"

#include <malloc.h>

// The mappings that carry the advice.
static size_t advised(void) {
    char line[512];
    size_t count = 0;
    FILE *maps = fopen("/proc/self/smaps", "r");
    CHECK(maps != NULL);
    while (fgets(line, sizeof line, maps)) count += strncmp(line, "VmFlags:", 8) == 0 && strstr(line, " hg") != NULL;
    fclose(maps);
    return count;
}

int main(void) {
    // The allocator now serves everything from a heap that it never gives back.
    CHECK(mallopt(M_MMAP_MAX, 0) == 1 && mallopt(M_TRIM_THRESHOLD, 1 << 30) == 1);
    const size_t before = advised();
    ff_ctx *ctx = open_field(&FAMILIES[3]);
    ff_poly *f = seeded_poly(ctx, 1 << 20, 0), *square;
    CHECK_OK(ff_poly_mul(ctx, f, f, &square));
    CHECK(advised() > before || access("/sys/kernel/mm/transparent_hugepage", F_OK) != 0);
    ff_free(square);
    ff_free(f);
    ff_free(ctx);
    CHECK(advised() == before);
    return 0;
}
