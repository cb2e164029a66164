// Times products of random polynomials over GF(2), of 2^10 to 2^26 bits, through the C ABI. Linked with rivals, it
// races them and compares the answers. benches/race/README.md describes it.
#include <fffactor.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

struct Rival {
    const char *name;
    // Sets 2 `words` words to the product. All three arrays start on a cache line.
    void (*multiply)(uint64_t *product, const uint64_t *a, const uint64_t *b, size_t words);
};

__attribute__((weak)) std::vector<Rival> rivals() { return {}; }

static void require(bool holds, const char *problem) {
    if (holds) return;
    std::fprintf(stderr, "%s\n", problem);
    std::exit(1);
}

// The best mean time of `repeats` calls, among the turns that fit in 0.2 s.
template <class Call>
static double microseconds(size_t repeats, Call call) {
    using Clock = std::chrono::steady_clock;
    double best = 1e300;
    for (double total = 0; total < 2e5;) {
        const auto start = Clock::now();
        for (size_t i = 0; i < repeats; i++) call();
        const double turn = std::chrono::duration<double, std::micro>(Clock::now() - start).count();
        best = std::min(best, turn / repeats), total += turn;
    }
    return best;
}

int main(int argc, char **argv) {
    std::mt19937_64 random(argc > 1 ? std::atoi(argv[1]) : 1);
    ff_ctx *field;
    require(ff_ctx_new(2, 0, &field) == FF_OK, "no field");
    std::printf("log2 bits,microseconds");
    for (const Rival &rival : rivals()) std::printf(",%s", rival.name);
    for (size_t log = 10; log <= 26; log++) {
        const size_t words = size_t{1} << (log - 6), repeats = 1 + 4096 / words;
        uint64_t *a = static_cast<uint64_t *>(std::aligned_alloc(64, 6 * 8 * words));
        uint64_t *b = a + words, *ours = b + words, *theirs = ours + 2 * words;
        std::generate(a, ours, std::ref(random));
        ff_poly *f = nullptr, *g = nullptr, *product = nullptr;
        require(!ff_poly_from_bits(field, a, words, &f) && !ff_poly_from_bits(field, b, words, &g), "no factors");
        const double time = microseconds(repeats, [&] {
            ff_free(product);
            require(ff_poly_mul(field, f, g, &product) == FF_OK, "no product");
        });
        require(ff_poly_bits(product, ours, 2 * words) == FF_OK, "no bits");
        std::printf("\n%zu,%.4g", log, time);
        for (const Rival &rival : rivals()) {
            std::printf(",%.3g", microseconds(repeats, [&] { rival.multiply(theirs, a, b, words); }) / time);
            require(std::equal(ours, theirs, theirs), "the products differ");
        }
        ff_free(product), ff_free(g), ff_free(f), std::free(a);
    }
    std::puts("");
    ff_free(field);
}
