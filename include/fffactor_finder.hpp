// The root finder for C++. Include <fffactor.hpp>, not this file.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef FFFACTOR_FINDER_HPP
#define FFFACTOR_FINDER_HPP

#include "fffactor_context.hpp"

namespace fffactor {

enum class Syndromes : int32_t { consecutive = FF_SYNDROMES_CONSECUTIVE, odd = FF_SYNDROMES_ODD };

// An ff_root_finder. One thread uses it at a time. A method that fills `out` sets its size, and allocates only
// while that has too little capacity, so keep it from call to call. `out` must not be an input.
class RootFinder {
public:
    RootFinder(const Context &context, size_t max_degree)
        : size_(context.element_words()), points_(context.degree() <= 16 ? size_t(1) << context.degree() : 0) {
        detail::Out<ff_root_finder> out;
        context.call(ff_root_finder_new, max_degree, out);
        handle_ = out.take();
    }
    RootFinder(RootFinder &&) = default;
    RootFinder &operator=(RootFinder &&) = default;

    // The C handle, borrowed.
    ff_root_finder *get() noexcept { return handle_.get(); }

    // ff_root_finder_run.
    void roots(const Words &coeffs, Words &out) {
        size_t count = 0;
        out.resize(coeffs.size());
        const ff_status status = ff_root_finder_run(get(), coeffs.data(), coeffs.size(), out.data(), out.size(), &count);
        out.resize(count * size_);
        detail::check(status);
    }

    // ff_root_finder_run_batch, for polynomials of `words` words each. The roots of each start where it does.
    void roots_batch(const Words &coeffs, size_t words, Words &out, std::vector<size_t> &counts) {
        if (words == 0 ? !coeffs.empty() : coeffs.size() % words != 0) {
            throw Error(FF_ERR_BAD_ARGUMENT, "the words are not a whole number of polynomials");
        }
        out.resize(coeffs.size());
        counts.resize(words == 0 ? 0 : coeffs.size() / words);
        detail::check(ff_root_finder_run_batch(get(), coeffs.data(), words, counts.size(), out.data(), words, counts.data()));
    }

    // Returns whether the errors are correctable.
    bool decode(const Words &syndromes, Syndromes which, Words &out) {
        size_t count = 0;
        bool correctable = false;
        out.resize(syndromes.size());
        const ff_status status = ff_root_finder_decode(get(), syndromes.data(), syndromes.size(), int32_t(which),
                                                       out.data(), out.size(), &count, &correctable);
        out.resize(count * size_);
        detail::check(status);
        return correctable;
    }

    // These add no branch on a secret. Wiping the vectors is left to the caller.
    void secret_root_mask(const Words &coeffs, Words &out) {
        out.resize((points_ + 63) / 64);
        detail::check(ff_secret_root_mask(get(), coeffs.data(), coeffs.size(), out.data(), out.size()));
    }
    void secret_evaluate_all(const Words &coeffs, Words &out) {
        out.resize(points_);
        detail::check(ff_secret_evaluate_all(get(), coeffs.data(), coeffs.size(), out.data(), out.size()));
    }
    // Returns the order.
    size_t secret_berlekamp_massey(const Words &sequence, Words &out) {
        size_t order = 0;
        out.resize(sequence.size() / 2 + 1);
        detail::check(ff_secret_berlekamp_massey(get(), sequence.data(), sequence.size(), out.data(), out.size(), &order));
        return order;
    }
    // Returns whether it has the full degree.
    bool secret_minimal_polynomial(const Words &modulus, const Words &element, Words &out) {
        bool found = false;
        out.resize(modulus.size());
        detail::check(ff_secret_minimal_polynomial(get(), modulus.data(), modulus.size(), element.data(), element.size(),
                                                   out.data(), out.size(), &found));
        return found;
    }

private:
    size_t size_, points_;
    std::shared_ptr<ff_root_finder> handle_;
};

}  // namespace fffactor

#endif
