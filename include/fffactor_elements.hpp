// Elements and subfields for C++. Include <fffactor.hpp>, not this file.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A function that takes `Words` works on a whole array of elements, as the `ff_element_` function of its name does.

#ifndef FFFACTOR_ELEMENTS_HPP
#define FFFACTOR_ELEMENTS_HPP

#include "fffactor_calls.hpp"

namespace fffactor {

enum class ByteOrder : int32_t {
    little_endian = FF_BYTES_LITTLE_ENDIAN,
    big_endian = FF_BYTES_BIG_ENDIAN,
    gcm = FF_BYTES_GCM,
};

namespace detail {

// The array that `function(ctx, arguments..., out, words)` writes.
template <class Function, class... Arguments>
Words make_words(const Context &context, size_t words, Function function, Arguments... arguments) {
    Words out(words);
    context.call(function, arguments..., out.data(), out.size());
    return out;
}

template <class Function, class... Arguments>
Element make_element(const Context &context, Function function, Arguments... arguments) {
    return {context, make_words(context, context.element_words(), function, arguments...)};
}

inline Words pairwise(const Context &context, decltype(ff_element_add) *function, const Words &a, const Words &b) {
    if (a.size() != b.size()) throw Error(FF_ERR_BAD_ARGUMENT, "the arrays differ in length");
    return make_words(context, a.size(), function, a.data(), b.data());
}

inline Element pairwise(decltype(ff_element_add) *function, const Element &a, const Element &b) {
    return {a.context(), pairwise(a.context(), function, a.words(), words_in(a.context(), b))};
}

inline Words trimmed(Words number) {
    while (!number.empty() && number.back() == 0) number.pop_back();
    return number;
}

}  // namespace detail

// Arrays

inline Words add(const Context &context, const Words &a, const Words &b) {
    return detail::pairwise(context, ff_element_add, a, b);
}
inline Words sub(const Context &context, const Words &a, const Words &b) {
    return detail::pairwise(context, ff_element_sub, a, b);
}
inline Words mul(const Context &context, const Words &a, const Words &b) {
    return detail::pairwise(context, ff_element_mul, a, b);
}
inline Words div(const Context &context, const Words &a, const Words &b) {
    return detail::pairwise(context, ff_element_div, a, b);
}
inline Words neg(const Context &context, const Words &a) {
    return detail::make_words(context, a.size(), ff_element_neg, a.data());
}
inline Words invert(const Context &context, const Words &a) {
    return detail::make_words(context, a.size(), ff_element_invert, a.data());
}
inline Words pow(const Context &context, const Words &a, const Words &exponent) {
    return detail::make_words(context, a.size(), ff_element_pow, a.data(), exponent.data(), exponent.size());
}
inline Words frobenius(const Context &context, const Words &a, size_t times = 1) {
    return detail::make_words(context, a.size(), ff_element_frobenius, times, a.data());
}
inline Words trace(const Context &context, const Words &a, size_t subfield_degree = 1) {
    return detail::make_words(context, a.size(), ff_element_trace, subfield_degree, a.data());
}
inline Words norm(const Context &context, const Words &a, size_t subfield_degree = 1) {
    return detail::make_words(context, a.size(), ff_element_norm, subfield_degree, a.data());
}
inline Words random_elements(const Context &context, size_t count, uint64_t stream) {
    if (count > SIZE_MAX / context.element_words()) throw Error(FF_ERR_LIMIT, "there are too many elements");
    return detail::make_words(context, count * context.element_words(), ff_element_random, stream);
}

inline std::vector<uint8_t> to_bytes(const Context &context, const Words &elements, ByteOrder order) {
    std::vector<uint8_t> bytes(elements.size() / context.element_words() * ff_ctx_element_bytes(context.get()));
    context.call(ff_element_to_bytes, elements.data(), elements.size(), int32_t(order), bytes.data(), bytes.size());
    return bytes;
}
inline Words from_bytes(const Context &context, const std::vector<uint8_t> &bytes, ByteOrder order) {
    const size_t words = bytes.size() / ff_ctx_element_bytes(context.get()) * context.element_words();
    return detail::make_words(context, words, ff_element_from_bytes, bytes.data(), bytes.size(), int32_t(order));
}

// Single elements. A result has the left operand's settings.

inline Element operator+(const Element &a, const Element &b) { return detail::pairwise(ff_element_add, a, b); }
inline Element operator-(const Element &a, const Element &b) { return detail::pairwise(ff_element_sub, a, b); }
inline Element operator*(const Element &a, const Element &b) { return detail::pairwise(ff_element_mul, a, b); }
inline Element operator/(const Element &a, const Element &b) { return detail::pairwise(ff_element_div, a, b); }
inline Element &operator+=(Element &a, const Element &b) { return a = a + b; }
inline Element &operator-=(Element &a, const Element &b) { return a = a - b; }
inline Element &operator*=(Element &a, const Element &b) { return a = a * b; }
inline Element &operator/=(Element &a, const Element &b) { return a = a / b; }
inline Element operator-(const Element &a) { return {a.context(), neg(a.context(), a.words())}; }
inline Element invert(const Element &a) { return {a.context(), invert(a.context(), a.words())}; }
inline Element pow(const Element &a, const Words &exponent) {
    return {a.context(), pow(a.context(), a.words(), exponent)};
}

// The multiplicative group

// ff_element_order.
inline Words order(const Context &context, const Element &element, const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    const Words &words = detail::words_in(context, element);
    return detail::trimmed(detail::make_words(context, words.size(), ff_element_order, words.data(), words.size(),
                                              known.words.data(), known.count, known.width));
}

inline Element primitive_element(const Context &context, const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    return detail::make_element(context, ff_primitive_element, known.words.data(), known.count, known.width);
}

inline std::optional<Element> root_of_unity(const Context &context, uint64_t n) {
    return detail::find_element(context, ff_root_of_unity, n);
}

inline std::optional<Element> nth_root(const Context &context, const Element &element, uint64_t n) {
    const Words &words = detail::words_in(context, element);
    return detail::find_element(context, ff_nth_root, words.data(), words.size(), n);
}

inline std::optional<Words> logarithm(const Context &context, const Element &element, const Element &base,
                                      const Primes &primes = {}) {
    const detail::PaddedPrimes known(primes);
    const auto found = detail::find_element(context, ff_logarithm, detail::words_in(context, element).data(),
                                            detail::words_in(context, base).data(), context.element_words(),
                                            known.words.data(), known.count, known.width);
    return found ? std::optional<Words>(detail::trimmed(found->words())) : std::nullopt;
}

// Subfields. `context` is the larger field.

inline Words embed(const Context &context, const Context &subfield, const Words &elements) {
    const size_t words = elements.size() / subfield.element_words() * context.element_words();
    return detail::make_words(context, words, ff_element_embed, subfield.get(), elements.data(), elements.size());
}
inline Element embed(const Context &context, const Element &element) {
    return {context, embed(context, element.context(), element.words())};
}

// ff_element_restrict.
inline Words restrict_to(const Context &context, const Context &subfield, const Words &elements) {
    const size_t words = elements.size() / context.element_words() * subfield.element_words();
    return detail::make_words(context, words, ff_element_restrict, subfield.get(), elements.data(), elements.size());
}
inline Element restrict_to(const Context &subfield, const Element &element) {
    return {subfield, restrict_to(element.context(), subfield, element.words())};
}

inline Polynomial lift(const Context &context, const Polynomial &f) {
    return detail::make_polynomial(context, ff_poly_lift, f.get());
}

inline Polynomial minimal_polynomial_over(const Context &subfield, const Element &element) {
    detail::Out<ff_poly> out;
    element.context().call(ff_minimal_polynomial_over, subfield.get(), element.words().data(), element.words().size(), out);
    return {subfield, out.take()};
}

}  // namespace fffactor

#endif
