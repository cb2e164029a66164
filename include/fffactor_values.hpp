// Elements, polynomials and factorizations for C++. Include <fffactor.hpp>, not this file.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef FFFACTOR_VALUES_HPP
#define FFFACTOR_VALUES_HPP

#include <istream>
#include <ostream>

#include "fffactor_context.hpp"

namespace fffactor {

enum class CoefficientOrder : int32_t { ascending = FF_LIST_ASCENDING, descending = FF_LIST_DESCENDING };

enum class CrcNotation : int32_t {
    full = FF_CRC_FULL,
    normal = FF_CRC_NORMAL,
    reversed = FF_CRC_REVERSED,
    koopman = FF_CRC_KOOPMAN,
};

// An element of a field.
class Element {
public:
    // Takes exactly `element_words` words. A value out of range is refused where it is used.
    Element(Context context, Words words) : context_(std::move(context)), words_(std::move(words)) {
        if (words_.size() != context_.element_words()) {
            throw Error(FF_ERR_BAD_ARGUMENT, "an element has " + std::to_string(context_.element_words()) +
                                                 " words, not " + std::to_string(words_.size()));
        }
    }
    static Element parse(const Context &context, const std::string &text) {
        Words words(context.element_words());
        context.call(ff_element_parse, detail::c_text(text), words.data(), words.size());
        return {context, std::move(words)};
    }

    const Context &context() const noexcept { return context_; }
    const Words &words() const noexcept { return words_; }
    std::string to_string() const {
        return detail::format(ff_element_format, context_.get(), words_.data(), words_.size());
    }

    friend bool operator==(const Element &a, const Element &b) {
        return a.context_.same_field(b.context_) && a.words_ == b.words_;
    }
    friend bool operator!=(const Element &a, const Element &b) { return !(a == b); }

private:
    Context context_;
    Words words_;
};

namespace detail {

// C takes bare words, so it cannot see that an element comes from another field.
inline const Words &words_in(const Context &context, const Element &element) {
    if (context.same_field(element.context())) return element.words();
    throw Error(FF_ERR_FIELD_MISMATCH,
                "the element is in " + element.context().to_string() + ", not in " + context.to_string());
}

// The element that `function(arguments..., out, words)` writes.
template <class Function, class... Arguments>
Element read_element(const Context &context, Function function, Arguments... arguments) {
    Words words(context.element_words());
    check(function(arguments..., words.data(), words.size()));
    return {context, std::move(words)};
}

template <class Function, class... Arguments> Polynomial make_polynomial(const Context &, Function, Arguments...);

}  // namespace detail

// An immutable polynomial. Copies share their storage. It keeps a copy of the context that made it,
// whose settings apply to its operators.
class Polynomial {
public:
    // Zero.
    explicit Polynomial(const Context &context) : Polynomial(from_ints(context, {})) {}
    // Wraps a C handle over the field of `context`.
    Polynomial(Context context, std::shared_ptr<const ff_poly> handle)
        : context_(std::move(context)), handle_(std::move(handle)) {}

    static Polynomial parse(const Context &context, const std::string &text) {
        return detail::make_polynomial(context, ff_poly_parse, detail::c_text(text));
    }
    static Polynomial parse_list(const Context &context, const std::string &text, CoefficientOrder order) {
        return detail::make_polynomial(context, ff_poly_parse_list, detail::c_text(text), int32_t(order));
    }
    // Over GF(2^8), the value 3 is a + 1.
    static Polynomial from_values(const Context &context, const Words &values) {
        return detail::make_polynomial(context, ff_poly_from_values, values.data(), values.size());
    }
    // Integers modulo p: over GF(2^8), 3 is 1.
    static Polynomial from_ints(const Context &context, const std::vector<int64_t> &ints) {
        return detail::make_polynomial(context, ff_poly_from_ints, ints.data(), ints.size());
    }
    static Polynomial from_coeffs(const Context &context, const Words &coeffs) {
        return detail::make_polynomial(context, ff_poly_from_coeffs, coeffs.data(), coeffs.size());
    }
    static Polynomial from_bits(const Context &context, const Words &bits) {
        return detail::make_polynomial(context, ff_poly_from_bits, bits.data(), bits.size());
    }
    // With no `coeffs`, every coefficient is 1.
    static Polynomial from_terms(const Context &context, const Words &exponents, const Words &coeffs = {}) {
        return detail::make_polynomial(context, ff_poly_from_terms, exponents.data(), exponents.size(),
                                       coeffs.empty() ? nullptr : coeffs.data(), coeffs.size());
    }
    static Polynomial from_roots(const Context &context, const std::vector<Element> &roots) {
        Words words;
        for (const Element &root : roots) {
            for (uint64_t word : detail::words_in(context, root)) words.push_back(word);
        }
        return detail::make_polynomial(context, ff_poly_from_roots, words.data(), words.size());
    }
    static Polynomial from_crc(const Context &context, const Words &value, size_t width, CrcNotation notation) {
        return detail::make_polynomial(context, ff_poly_from_crc, value.data(), value.size(), width, int32_t(notation));
    }

    const Context &context() const noexcept { return context_; }
    // The C handle, borrowed.
    const ff_poly *get() const noexcept { return handle_.get(); }
    // -1 for zero.
    int64_t degree() const { return ff_poly_degree(get()); }
    Element coeff(size_t exponent) const { return detail::read_element(context_, ff_poly_coeff, get(), exponent); }
    Words coeffs() const { return read(size_t(degree() + 1) * context_.element_words(), ff_poly_coeffs); }
    Words bits() const { return read(size_t(degree() + 64) / 64, ff_poly_bits); }
    Words crc(CrcNotation notation) const {
        return read(size_t(degree() + (notation == CrcNotation::full ? 64 : 63)) / 64, ff_poly_crc, int32_t(notation));
    }
    std::string to_string() const { return detail::format(ff_poly_format, get()); }

    // The value at a point.
    Element operator()(const Element &point) const {
        Words words = detail::words_in(context_, point);
        context_.call(ff_poly_evaluate, get(), words.data(), words.size(), words.data(), words.size());
        return {context_, std::move(words)};
    }

    Polynomial operator-() const { return Polynomial(context_) - *this; }
    Polynomial operator+(const Polynomial &b) const { return with(ff_poly_add, b); }
    Polynomial operator-(const Polynomial &b) const { return with(ff_poly_sub, b); }
    Polynomial operator*(const Polynomial &b) const { return with(ff_poly_mul, b); }
    Polynomial operator/(const Polynomial &b) const { return with(quotient, b); }
    Polynomial operator%(const Polynomial &b) const { return with(remainder, b); }
    Polynomial &operator+=(const Polynomial &b) { return *this = *this + b; }
    Polynomial &operator-=(const Polynomial &b) { return *this = *this - b; }
    Polynomial &operator*=(const Polynomial &b) { return *this = *this * b; }
    Polynomial &operator/=(const Polynomial &b) { return *this = *this / b; }
    Polynomial &operator%=(const Polynomial &b) { return *this = *this % b; }

    // Polynomials over different fields are unequal, and ordering them throws.
    bool operator==(const Polynomial &b) const { return context_.same_field(b.context_) && compare(b) == 0; }
    bool operator!=(const Polynomial &b) const { return !(*this == b); }
    bool operator<(const Polynomial &b) const { return compare(b) < 0; }
    bool operator>(const Polynomial &b) const { return compare(b) > 0; }
    bool operator<=(const Polynomial &b) const { return compare(b) <= 0; }
    bool operator>=(const Polynomial &b) const { return compare(b) >= 0; }

private:
    static ff_status quotient(const ff_ctx *ctx, const ff_poly *a, const ff_poly *b, ff_poly **out) {
        return ff_poly_div_rem(ctx, a, b, out, nullptr);
    }
    static ff_status remainder(const ff_ctx *ctx, const ff_poly *a, const ff_poly *b, ff_poly **out) {
        return ff_poly_div_rem(ctx, a, b, nullptr, out);
    }
    Polynomial with(decltype(ff_poly_add) *operation, const Polynomial &b) const {
        return detail::make_polynomial(context_, operation, get(), b.get());
    }
    int32_t compare(const Polynomial &b) const {
        int32_t order = 0;
        detail::check(ff_poly_compare(get(), b.get(), &order));
        return order;
    }
    template <class Function, class... Arguments>
    Words read(size_t count, Function function, Arguments... arguments) const {
        Words words(count);
        detail::check(function(get(), arguments..., words.data(), words.size()));
        return words;
    }

    Context context_;
    std::shared_ptr<const ff_poly> handle_;
};

// The polynomial that `function(ctx, arguments..., out)` makes.
template <class Function, class... Arguments>
Polynomial detail::make_polynomial(const Context &context, Function function, Arguments... arguments) {
    Out<ff_poly> out;
    context.call(function, arguments..., out);
    return {context, out.take()};
}

inline Context Context::extension(const Polynomial &modulus) const {
    return derive(ff_ctx_new_extension, modulus.get());
}

inline Polynomial Context::modulus() const {
    detail::Out<ff_poly> out;
    call(ff_ctx_modulus, out);
    return {base(), out.take()};
}

struct Factor {
    Polynomial polynomial;
    size_t multiplicity;
};

struct Root {
    Element value;
    size_t multiplicity;
};

using Roots = std::vector<Root>;

// A unit, and a range of factors. A copy of a factor stays valid after the factorization has gone.
class Factorization {
public:
    // Wraps a C handle over the field of `context`.
    Factorization(Context context, std::shared_ptr<const ff_factors> handle)
        : context_(std::move(context)), handle_(std::move(handle)) {
        for (size_t index = 0; index < ff_factors_len(get()); index++) {
            std::shared_ptr<const ff_poly> borrowed(handle_, ff_factors_poly(get(), index));
            factors_.push_back({{context_, std::move(borrowed)}, ff_factors_multiplicity(get(), index)});
        }
    }

    const Context &context() const noexcept { return context_; }
    // The C handle, borrowed.
    const ff_factors *get() const noexcept { return handle_.get(); }
    Element unit() const { return detail::read_element(context_, ff_factors_unit, get()); }
    size_t size() const noexcept { return factors_.size(); }
    bool empty() const noexcept { return factors_.empty(); }
    // Throws std::out_of_range past the end.
    const Factor &operator[](size_t index) const { return factors_.at(index); }
    std::vector<Factor>::const_iterator begin() const noexcept { return factors_.begin(); }
    std::vector<Factor>::const_iterator end() const noexcept { return factors_.end(); }
    std::string to_string() const { return detail::format(ff_factors_format, get()); }

private:
    Context context_;
    std::shared_ptr<const ff_factors> handle_;
    std::vector<Factor> factors_;
};

inline std::ostream &operator<<(std::ostream &out, const Context &context) { return out << context.to_string(); }
inline std::ostream &operator<<(std::ostream &out, const Element &element) { return out << element.to_string(); }
inline std::ostream &operator<<(std::ostream &out, const Polynomial &f) { return out << f.to_string(); }
inline std::ostream &operator<<(std::ostream &out, const Factorization &factors) { return out << factors.to_string(); }

// Reads the next line that is not blank, over the field of `f`. A line that does not parse sets
// failbit and leaves `f` alone; any other failure throws.
inline std::istream &operator>>(std::istream &in, Polynomial &f) {
    std::string line;
    if (!std::getline(in >> std::ws, line)) return in;
    try {
        f = Polynomial::parse(f.context(), line);
    } catch (const Error &error) {
        if (error.status() != FF_ERR_PARSE) throw;
        in.setstate(std::ios::failbit);
    }
    return in;
}

}  // namespace fffactor

#endif
