// fffactor for C++17: value types and exceptions over the C library. docs/cpp.md is the guide.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each function here is the one in fffactor.h of the same name after `ff_` or `ff_poly_`, where its
// results and failures are described. It returns what that one writes, and throws fffactor::Error.

#ifndef FFFACTOR_HPP
#define FFFACTOR_HPP

#include "fffactor_elements.hpp"
#include "fffactor_finder.hpp"

namespace fffactor {

struct Division {
    Polynomial quotient;
    Polynomial remainder;
};

// gcd = s a + t b.
struct Bezout {
    Polynomial gcd;
    Polynomial s;
    Polynomial t;
};

// The product of the irreducible factors of one degree.
struct DegreePart {
    Polynomial product;
    size_t degree;
};

struct PatternEntry {
    size_t degree;
    size_t multiplicity;
};

// One item of a batch. It has a value if its status is FF_OK.
template <class Value> struct Outcome {
    ff_status status;
    std::optional<Value> value;
};

namespace detail {

template <class Function, class... Arguments>
Factorization make_factorization(const Context &context, Function function, Arguments... arguments) {
    Out<ff_factors> out;
    context.call(function, arguments..., out);
    return {context, out.take()};
}

// The number that `function(ctx, arguments..., out, words, needed)` writes. One that is too long for
// the first buffer is computed twice.
template <class Function, class... Arguments>
Words read_number(const Context &context, Function function, Arguments... arguments) {
    Words words(1024);
    size_t needed = 0;
    context.call([&](const ff_ctx *ctx) {
        const ff_status status = function(ctx, arguments..., words.data(), words.size(), &needed);
        if (status != FF_ERR_BUFFER_TOO_SMALL) return status;
        words.resize(needed);
        return function(ctx, arguments..., words.data(), words.size(), &needed);
    });
    return Words(words.data(), words.data() + needed);
}

inline Roots read_roots(const Context &context, const ff_roots *handle) {
    Roots roots;
    for (size_t index = 0; index < ff_roots_len(handle); index++) {
        roots.push_back({read_element(context, ff_roots_value, handle, index), ff_roots_multiplicity(handle, index)});
    }
    return roots;
}

// The parentheses around `std::max` keep off the macro of windows.h.
inline size_t most_factors(const Polynomial &f) { return size_t((std::max<int64_t>)(f.degree(), 0)); }

// An `out` array. It frees the handles that are not taken.
template <class Handle> class OutArray {
public:
    explicit OutArray(size_t count) : handles_(count) {}
    OutArray(const OutArray &) = delete;
    OutArray &operator=(const OutArray &) = delete;
    ~OutArray() { std::for_each(handles_.begin(), handles_.end(), ff_free); }
    Handle **data() { return handles_.data(); }
    std::shared_ptr<Handle> take(size_t index) { return {std::exchange(handles_[index], nullptr), ff_free}; }

private:
    std::vector<Handle *> handles_;
};

// Runs a batch that writes to `out`. `read(index)` gives the value of an item that succeeded.
template <class Function, class Slot, class Read>
auto batch(const Context &context, Function function, const std::vector<Polynomial> &polys, Slot *out, Read read) {
    std::vector<const ff_poly *> handles;
    for (const Polynomial &f : polys) handles.push_back(f.get());
    std::vector<ff_status> statuses(polys.size(), FF_ERR_INTERNAL);
    context.call([&](const ff_ctx *ctx) {
        function(ctx, handles.data(), handles.size(), out, statuses.data());
        return FF_OK;  // Every failure is in `statuses`.
    });
    std::vector<Outcome<decltype(read(0))>> outcomes(polys.size());
    for (size_t index = 0; index < polys.size(); index++) {
        outcomes[index].status = statuses[index];
        if (statuses[index] == FF_OK) outcomes[index].value = read(index);
    }
    return outcomes;
}

template <class Function, class... Arguments>
std::vector<Polynomial> list(const Context &context, size_t capacity, Function function, Arguments... arguments) {
    OutArray<ff_poly> out(capacity);
    size_t count = 0;
    context.call(function, arguments..., out.data(), capacity, &count);
    std::vector<Polynomial> polys;
    for (size_t index = 0; index < count; index++) polys.emplace_back(context, out.take(index));
    return polys;
}

inline const ff_poly *bound(const std::optional<Polynomial> &f) { return f ? f->get() : nullptr; }

}  // namespace detail

inline const char *version() { return ff_version(); }

// Factoring and roots

inline Factorization factor(const Context &context, const Polynomial &f) {
    return detail::make_factorization(context, ff_factor, f.get());
}

inline bool is_irreducible(const Context &context, const Polynomial &f) {
    return detail::ask(context, ff_is_irreducible, f.get());
}

inline Roots find_roots(const Context &context, const Polynomial &f) {
    detail::Out<ff_roots> out;
    context.call(ff_find_roots, f.get(), out);
    return detail::read_roots(context, out.take().get());
}

inline std::optional<Element> find_one_root(const Context &context, const Polynomial &f) {
    return detail::find_element(context, ff_find_one_root, f.get());
}

inline std::optional<Element> sqrt(const Context &context, const Element &element) {
    const Words &words = detail::words_in(context, element);
    return detail::find_element(context, ff_sqrt, words.data(), words.size());
}

inline Polynomial berlekamp_massey(const Context &context, const Words &sequence) {
    return detail::make_polynomial(context, ff_berlekamp_massey, sequence.data(), sequence.size());
}

// Batches

inline std::vector<Outcome<Factorization>> factor_batch(const Context &context, const std::vector<Polynomial> &polys) {
    detail::OutArray<ff_factors> out(polys.size());
    const auto read = [&](size_t index) { return Factorization(context, out.take(index)); };
    return detail::batch(context, ff_factor_batch, polys, out.data(), read);
}

inline std::vector<Outcome<bool>> is_irreducible_batch(const Context &context, const std::vector<Polynomial> &polys) {
    const auto out = std::make_unique<bool[]>(polys.size());
    return detail::batch(context, ff_is_irreducible_batch, polys, out.get(), [&](size_t index) { return out[index]; });
}

inline std::vector<Outcome<Roots>> find_roots_batch(const Context &context, const std::vector<Polynomial> &polys) {
    detail::OutArray<ff_roots> out(polys.size());
    const auto read = [&](size_t index) { return detail::read_roots(context, out.take(index).get()); };
    return detail::batch(context, ff_find_roots_batch, polys, out.data(), read);
}

// Stages

inline bool is_square_free(const Context &context, const Polynomial &f) {
    return detail::ask(context, ff_is_square_free, f.get());
}

inline Factorization factor_square_free(const Context &context, const Polynomial &f) {
    return detail::make_factorization(context, ff_factor_square_free, f.get());
}

// The parts are monic: their product is `f` without its leading coefficient.
inline std::vector<DegreePart> factor_distinct_degree(const Context &context, const Polynomial &f) {
    std::vector<size_t> degrees(detail::most_factors(f));
    std::vector<DegreePart> parts;
    for (const Factor &part :
         detail::make_factorization(context, ff_factor_distinct_degree, f.get(), degrees.data(), degrees.size())) {
        parts.push_back({part.polynomial, degrees[parts.size()]});
    }
    return parts;
}

inline Factorization factor_equal_degree(const Context &context, const Polynomial &f, size_t degree) {
    return detail::make_factorization(context, ff_factor_equal_degree, f.get(), degree);
}

inline Factorization factor_up_to(const Context &context, const Polynomial &f, size_t max_degree) {
    return detail::make_factorization(context, ff_factor_up_to, f.get(), max_degree);
}

inline std::vector<PatternEntry> degree_pattern(const Context &context, const Polynomial &f) {
    std::vector<size_t> degrees(detail::most_factors(f)), multiplicities(degrees.size());
    size_t count = 0;
    context.call(ff_degree_pattern, f.get(), degrees.data(), multiplicities.data(), degrees.size(), &count);
    std::vector<PatternEntry> pattern;
    for (size_t index = 0; index < count; index++) pattern.push_back({degrees[index], multiplicities[index]});
    return pattern;
}

// Arithmetic

inline Division div_rem(const Context &context, const Polynomial &a, const Polynomial &b) {
    detail::Out<ff_poly> quotient, remainder;
    context.call(ff_poly_div_rem, a.get(), b.get(), quotient, remainder);
    return {{context, quotient.take()}, {context, remainder.take()}};
}

inline Polynomial gcd(const Context &context, const Polynomial &a, const Polynomial &b) {
    return detail::make_polynomial(context, ff_poly_gcd, a.get(), b.get());
}

inline Bezout extended_gcd(const Context &context, const Polynomial &a, const Polynomial &b) {
    detail::Out<ff_poly> divisor, s, t;
    context.call(ff_poly_extended_gcd, a.get(), b.get(), divisor, s, t);
    return {{context, divisor.take()}, {context, s.take()}, {context, t.take()}};
}

inline Polynomial pow_mod(const Context &context, const Polynomial &base, const Words &exponent,
                          const Polynomial &modulus) {
    return detail::make_polynomial(context, ff_poly_pow_mod, base.get(), exponent.data(), exponent.size(),
                                   modulus.get());
}

inline Polynomial derivative(const Context &context, const Polynomial &f) {
    return detail::make_polynomial(context, ff_poly_derivative, f.get());
}

// Here `gcd` is the remainder at which it stops.
inline Bezout partial_gcd(const Context &context, const Polynomial &a, const Polynomial &b, size_t degree) {
    detail::Out<ff_poly> remainder, s, t;
    context.call(ff_poly_partial_gcd, a.get(), b.get(), degree, remainder, s, t);
    return {{context, remainder.take()}, {context, s.take()}, {context, t.take()}};
}

inline Polynomial inverse_mod(const Context &context, const Polynomial &f, const Polynomial &modulus) {
    return detail::make_polynomial(context, ff_poly_inverse_mod, f.get(), modulus.get());
}

inline Polynomial reverse(const Context &context, const Polynomial &f, size_t length) {
    return detail::make_polynomial(context, ff_poly_reverse, f.get(), length);
}

inline Polynomial truncate(const Context &context, const Polynomial &f, size_t length) {
    return detail::make_polynomial(context, ff_poly_truncate, f.get(), length);
}

inline Polynomial shift(const Context &context, const Polynomial &f, int64_t count) {
    return detail::make_polynomial(context, ff_poly_shift, f.get(), count);
}

inline Polynomial scale(const Context &context, const Polynomial &f, const Element &factor) {
    const Words &words = detail::words_in(context, factor);
    return detail::make_polynomial(context, ff_poly_scale, f.get(), words.data(), words.size());
}

inline Polynomial monic(const Context &context, const Polynomial &f) {
    return detail::make_polynomial(context, ff_poly_monic, f.get());
}

inline Polynomial compose(const Context &context, const Polynomial &f, const Polynomial &g,
                          const std::optional<Polynomial> &modulus = {}) {
    return detail::make_polynomial(context, ff_poly_compose, f.get(), g.get(), detail::bound(modulus));
}

inline Element resultant(const Context &context, const Polynomial &a, const Polynomial &b) {
    return detail::make_element(context, ff_poly_resultant, a.get(), b.get());
}

inline Element discriminant(const Context &context, const Polynomial &f) {
    return detail::make_element(context, ff_poly_discriminant, f.get());
}

inline Words evaluate_many(const Context &context, const Polynomial &f, const Words &points) {
    return detail::make_words(context, points.size(), ff_poly_evaluate_many, f.get(), points.data(), points.size());
}

inline Polynomial interpolate(const Context &context, const Words &points, const Words &values) {
    if (points.size() != values.size()) throw Error(FF_ERR_BAD_ARGUMENT, "the arrays differ in length");
    return detail::make_polynomial(context, ff_poly_interpolate, points.data(), values.data(), points.size());
}

// ff_factors_expand.
inline Polynomial expand(const Context &context, const Factorization &factors) {
    return detail::make_polynomial(context, ff_factors_expand, factors.get());
}

// Constructions and orders

inline Words count_irreducibles(const Context &context, size_t degree) {
    return detail::read_number(context, ff_count_irreducibles, degree);
}

inline Polynomial random_irreducible(const Context &context, size_t degree, uint64_t stream) {
    return detail::make_polynomial(context, ff_random_irreducible, degree, stream);
}

inline Polynomial random_primitive(const Context &context, size_t degree, uint64_t stream, const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    return detail::make_polynomial(context, ff_random_primitive, degree, stream, known.words.data(), known.count,
                                   known.width);
}

inline Polynomial lowest_weight_irreducible(const Context &context, size_t degree) {
    return detail::make_polynomial(context, ff_lowest_weight_irreducible, degree);
}

inline Polynomial lowest_weight_primitive(const Context &context, size_t degree, const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    return detail::make_polynomial(context, ff_lowest_weight_primitive, degree, known.words.data(), known.count,
                                   known.width);
}

inline std::vector<Polynomial> list_irreducibles(const Context &context, size_t degree, size_t capacity,
                                                 const std::optional<Polynomial> &after = {},
                                                 const std::optional<Polynomial> &up_to = {}) {
    return detail::list(context, capacity, ff_list_irreducibles, degree, detail::bound(after), detail::bound(up_to));
}

inline std::vector<Polynomial> list_primitives(const Context &context, size_t degree, size_t capacity,
                                               const std::optional<Polynomial> &after = {},
                                               const std::optional<Polynomial> &up_to = {}, const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    return detail::list(context, capacity, ff_list_primitives, degree, detail::bound(after), detail::bound(up_to),
                        known.words.data(), known.count, known.width);
}

// The result is over the prime subfield.
inline Polynomial minimal_polynomial(const Context &context, const Element &element) {
    const Words &words = detail::words_in(context, element);
    detail::Out<ff_poly> out;
    context.call(ff_minimal_polynomial, words.data(), words.size(), out);
    return {context.prime_subfield(), out.take()};
}

inline Polynomial conway_polynomial(const Context &context, size_t degree) {
    return detail::make_polynomial(context, ff_conway_polynomial, degree);
}

inline Polynomial cyclotomic(const Context &context, size_t n) {
    return detail::make_polynomial(context, ff_cyclotomic, n);
}

inline bool is_primitive(const Context &context, const Polynomial &f, const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    return detail::ask(context, ff_is_primitive, f.get(), known.words.data(), known.count, known.width);
}

inline Words order(const Context &context, const Polynomial &f, const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    return detail::read_number(context, ff_order, f.get(), known.words.data(), known.count, known.width);
}

}  // namespace fffactor

#endif
