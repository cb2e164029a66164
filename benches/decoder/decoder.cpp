// Times the root finder and the constant-time calls through the C ABI. See README.md.
#include <fffactor.h>
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <map>
#include <memory>
#include <random>
#include <regex>
#include <set>

#include "suite.hpp"

using Clock = std::chrono::steady_clock;
using Context = std::shared_ptr<ff_ctx>;

const std::map<unsigned, uint64_t> LOWER_TERMS = {{8, 0x1D},  {12, 0x9},  {13, 0x1B}, {14, 0x2B},
                                                  {16, 0x2B}, {32, 0x8D}, {64, 0x1B}};

const struct {
    const char *job;
    std::vector<unsigned> bits;
    std::vector<size_t> degrees;
} ROWS[] = {
    {"roots", {8}, {4, 8, 16}},
    {"roots", {12}, {2, 4, 8, 20, 64, 256}},
    {"roots", {13, 14}, {2, 3, 4, 8, 16, 24, 40, 64}},
    {"roots", {13}, {119, 128}},
    {"roots", {16, 32, 64}, {2, 4, 8, 20, 64}},
    {"decode", {13}, {2, 4, 8, 24, 64}},
    {"decode", {16, 32, 64}, {2, 4, 8, 20, 64}},
    {"mask|values|recurrence|goppa", {12}, {64}},
    {"mask|values|recurrence|goppa", {13}, {119, 128}},
};

static void check(ff_status status) {
    if (status == FF_OK) return;
    std::fprintf(stderr, "%s\n", ff_last_error());
    std::exit(1);
}

template <class Handle, class Function, class... Arguments>
static std::shared_ptr<Handle> make(Function function, Arguments... arguments) {
    Handle *handle;
    check(function(arguments..., &handle));
    return {handle, ff_free};
}

static Context open_field(const Case &c, int32_t backend) {
    const uint64_t modulus[] = {c.lower_terms | (c.bits < 64 ? uint64_t(1) << c.bits : 0), c.bits / 64};
    const auto gf2 = make<ff_ctx>(ff_ctx_new, 2, 0);
    check(ff_ctx_limit_backend(gf2.get(), backend));
    return make<ff_ctx>(ff_ctx_new_extension, gf2.get(), make<ff_poly>(ff_poly_from_bits, gf2.get(), modulus, 2).get());
}

static Words coefficients(const std::shared_ptr<ff_poly> &f) {
    Words words(size_t(ff_poly_degree(f.get()) + 1));
    check(ff_poly_coeffs(f.get(), words.data(), words.size()));
    return words;
}

static uint64_t product(const Case &c, uint64_t a, uint64_t b) {
    uint64_t sum = 0;
    for (; b; b >>= 1) {
        sum ^= b & 1 ? a : 0;
        a = (a << 1 & UINT64_MAX >> (64 - c.bits)) ^ (a >> (c.bits - 1) ? c.lower_terms : 0);
    }
    return sum;
}

// Classic McEliece's modulus for GF((2^bits)^degree).
static Words goppa_extension(size_t degree) {
    Words modulus(degree + 1);
    for (size_t term : degree == 64 ? Words{3, 1} : degree == 119 ? Words{8} : Words{7, 2, 1}) modulus[term] = 1;
    modulus[0] = degree == 64 ? 2 : 1;
    modulus[degree] = 1;
    return modulus;
}

// There are too many inputs for a branch predictor to learn.
static void draw_inputs(Case &c, uint64_t seed) {
    const Context field = open_field(c, FF_BACKEND_AVX512);
    std::mt19937_64 random(seed);
    while (c.inputs.size() < (c.job == "goppa" ? 2 : std::max<size_t>(32, 16384 / c.degree / c.degree))) {
        std::set<uint64_t> distinct;
        while (distinct.size() < c.degree) distinct.insert(1 + random() % (UINT64_MAX >> (64 - c.bits)));
        Words roots(distinct.begin(), distinct.end()), input(2 * c.degree), answer = roots;
        const Words locator = coefficients(make<ff_poly>(ff_poly_from_roots, field.get(), roots.data(), roots.size()));
        if (c.job == "decode" || c.job == "recurrence") {
            for (uint64_t root : roots) {
                uint64_t power = 1;
                for (uint64_t &sum : input) sum ^= power = product(c, power, root);
            }
            for (size_t index = 0; c.job == "decode" && index < c.degree; index++) input[index] = input[2 * index];
            if (c.job == "decode") input.resize(c.degree);
            else answer = locator;
        } else if (c.job == "goppa") {
            c.extension = goppa_extension(c.degree);
            input = roots;
            answer.resize(c.degree + 1);
            bool found;
            check(ff_secret_minimal_polynomial(make<ff_root_finder>(ff_root_finder_new, field.get(), c.degree).get(),
                                               c.extension.data(), c.degree + 1, input.data(), c.degree, answer.data(),
                                               c.degree + 1, &found));
        } else {
            input = locator;
        }
        c.inputs.push_back(input);
        c.answers.push_back(answer);
    }
}

// `solve(index, out)` is timed, and `read(out)` turns what it wrote into an answer.
template <class Solve, class Read> static Entrant entrant(const Case &c, size_t room, Solve solve, Read read) {
    const auto out = std::make_shared<Words>(room);
    const auto pass = [=, &c] {
        for (size_t index = 0; index < c.inputs.size(); index++) solve(index, *out);
    };
    return {"", pass, [=, &c](size_t index) { return solve(index, *out), read(*out) == c.answers[index]; }};
}

static Entrant finder_entrant(const Case &c, int32_t backend) {
    const auto handle = make<ff_root_finder>(ff_root_finder_new, open_field(c, backend).get(), c.degree);
    const auto as_is = [](const Words &out) { return out; };
    const auto elements_where = [&c](auto is_root) {
        return [&c, is_root](const Words &out) {
            Words roots;
            for (uint64_t value = 0; value >> c.bits == 0; value++)
                if (is_root(out, value)) roots.push_back(value);
            return roots;
        };
    };
    const auto with = [&](size_t room, auto read, auto call) {
        const auto solve = [=, &c](size_t index, Words &out) {
            check(call(handle.get(), c.inputs[index].data(), c.inputs[index].size(), out.data(), out.size()));
        };
        return entrant(c, room, solve, read);
    };
    static size_t count;
    static bool flag;
    if (c.job == "roots") return with(c.degree, as_is, [](auto... all) { return ff_root_finder_run(all..., &count); });
    if (c.job == "decode") {
        return with(c.degree, as_is, [](auto finder, auto in, auto words, auto... out) {
            return ff_root_finder_decode(finder, in, words, FF_SYNDROMES_ODD, out..., &count, &flag);
        });
    }
    if (c.job == "recurrence") {
        return with(c.degree + 1, as_is, [](auto... all) { return ff_secret_berlekamp_massey(all..., &count); });
    }
    if (c.job == "goppa") {
        return with(c.degree + 1, as_is, [&c](auto finder, auto... rest) {
            return ff_secret_minimal_polynomial(finder, c.extension.data(), c.extension.size(), rest..., &flag);
        });
    }
    const auto has_bit = [](const Words &out, uint64_t value) { return out[value / 64] >> value % 64 & 1; };
    if (c.job == "mask") return with((size_t(1) << c.bits) / 64, elements_where(has_bit), ff_secret_root_mask);
    const auto is_zero = [](const Words &out, uint64_t value) { return out[value] == 0; };
    return with(size_t(1) << c.bits, elements_where(is_zero), ff_secret_evaluate_all);
}

static Entrant batch_entrant(const Case &c) {
    const auto finder = make<ff_root_finder>(ff_root_finder_new, open_field(c, FF_BACKEND_AVX512).get(), c.degree);
    const auto roots = std::make_shared<Words>(c.inputs.size() * c.degree);
    Words all;
    for (const Words &input : c.inputs) all.insert(all.end(), input.begin(), input.end());
    const auto pass = [=, &c, counts = std::vector<size_t>(c.inputs.size())]() mutable {
        check(ff_root_finder_run_batch(finder.get(), all.data(), c.degree + 1, counts.size(), roots->data(), c.degree,
                                       counts.data()));
    };
    return {"", pass, [=, &c](size_t index) {
                return std::equal(c.answers[index].begin(), c.answers[index].end(), &(*roots)[index * c.degree]);
            }};
}

// `ff_find_roots` or `ff_factor`, with the freeing of its result.
template <class Result>
static Entrant general_entrant(const Case &c, ff_status (*call)(const ff_ctx *, const ff_poly *, Result **),
                               size_t (*length)(const Result *)) {
    const Context field = open_field(c, FF_BACKEND_AVX512);
    std::vector<std::shared_ptr<ff_poly>> polys;
    for (const Words &f : c.inputs) polys.push_back(make<ff_poly>(ff_poly_from_coeffs, field.get(), f.data(), f.size()));
    const auto solve = [=](size_t index) {
        Result *result;
        check(call(field.get(), polys[index].get(), &result));
        const size_t count = length(result);
        ff_free(result);
        return count;
    };
    const auto pass = [=, &c] {
        for (size_t index = 0; index < c.inputs.size(); index++) solve(index);
    };
    return {"", pass, [=, &c](size_t index) { return solve(index) == c.degree; }};
}

static double nanoseconds(const std::function<void()> &body) {
    const auto start = Clock::now();
    body();
    return std::chrono::duration<double, std::nano>(Clock::now() - start).count();
}

// The entrants take turns, and each keeps its best time for one input.
static std::vector<double> race(const Case &c, const std::vector<Entrant> &entrants) {
    std::vector<double> best(entrants.size(), INFINITY);
    for (int round = 0; round < 7; round++) {
        for (size_t number = 0; number < entrants.size(); number++) {
            for (double spent = 0, time; spent < 3e6; spent += time) {
                time = nanoseconds(entrants[number].pass);
                best[number] = std::min(best[number], time / double(c.inputs.size()));
            }
        }
    }
    for (const Entrant &one : entrants) {
        for (size_t index = 0; index < c.inputs.size(); index++) {
            if (one.is_right(index)) continue;
            std::fprintf(stderr, "%s %u %zu: a wrong answer %s\n", c.job.c_str(), c.bits, c.degree, one.name.c_str());
            std::exit(1);
        }
    }
    return best;
}

// The first finder of a new field, which builds the field's tables.
static void print_setup(const Case &c) {
    const auto in_use = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
    double best = INFINITY;
    size_t bytes = 0;
    for (int round = 0; round < 5; round++) {
        const Context field = open_field(c, FF_BACKEND_AVX512);
        std::shared_ptr<ff_root_finder> finder;
        const size_t before = in_use();
        best = std::min(best, nanoseconds([&] { finder = make<ff_root_finder>(ff_root_finder_new, field.get(), c.degree); }));
        bytes = std::max(bytes, in_use() - before);
    }
    std::printf("%.0f,%.0f,", best / 1e3, double(bytes) / 1024);
}

static void print_row(const Case &c) {
    std::vector<Entrant> entrants = {finder_entrant(c, FF_BACKEND_AVX512), finder_entrant(c, FF_BACKEND_AVX2)};
    if (c.job == "roots") {
        entrants.push_back(batch_entrant(c));
        entrants.push_back(general_entrant(c, ff_find_roots, ff_roots_len));
        entrants.push_back(general_entrant(c, ff_factor, ff_factors_len));
    }
    const size_t ours = entrants.size();
    for (const Entrant &rival : rivals ? rivals(c) : std::vector<Entrant>()) entrants.push_back(rival);
    const std::vector<double> times = race(c, entrants);
    std::printf("%s,%u,%zu,", c.job.c_str(), c.bits, c.degree);
    for (size_t column = 0; column < 5; column++) column < ours ? std::printf("%.0f,", times[column]) : std::printf(",");
    print_setup(c);
    const size_t best = size_t(std::min_element(times.begin() + ours, times.end()) - times.begin());
    if (best == times.size()) std::printf(",,,\n");
    else std::printf("%s,%.0f,%.2f,%.2f\n", entrants[best].name.c_str(), times[best], times[best] / times[0], times[best] / times[1]);
    std::fflush(stdout);
}

int main(int argc, char **argv) {
    const std::regex pattern(argc > 1 ? argv[1] : "");
    std::printf("job,bits,degree,ns,avx2 ns,batch ns,find_roots ns,factor ns,setup us,KB,rival,rival ns,ratio,avx2 ratio\n");
    for (const char *job : {"roots", "decode", "mask", "values", "recurrence", "goppa"}) {
        for (const auto &row : ROWS) {
            for (unsigned bits : row.bits) {
                for (size_t degree : row.degrees) {
                    const std::string name = job + ("," + std::to_string(bits)) + "," + std::to_string(degree);
                    if (!std::regex_match(job, std::regex(row.job)) || !std::regex_search(name, pattern)) continue;
                    Case c{job, bits, LOWER_TERMS.at(bits), degree, {}, {}, {}};
                    draw_inputs(c, argc > 2 ? std::stoull(argv[2]) : 1);
                    print_row(c);
                }
            }
        }
    }
}
