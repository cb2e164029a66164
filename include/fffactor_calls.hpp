// What the C++ functions share. Include <fffactor.hpp>, not this file.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef FFFACTOR_CALLS_HPP
#define FFFACTOR_CALLS_HPP

#include <algorithm>
#include <optional>

#include "fffactor_values.hpp"

namespace fffactor {

// Known primes of q^n - 1, each of any length.
using Primes = std::vector<Words>;

namespace detail {

template <class Function, class... Arguments>
bool ask(const Context &context, Function function, Arguments... arguments) {
    bool answer = false;
    context.call(function, arguments..., &answer);
    return answer;
}

template <class Function, class... Arguments>
std::optional<Element> find_element(const Context &context, Function function, Arguments... arguments) {
    Words words(context.element_words());
    if (!ask(context, function, arguments..., words.data(), words.size())) return std::nullopt;
    return Element(context, std::move(words));
}

// Primes, padded to one length.
struct PaddedPrimes {
    explicit PaddedPrimes(const Primes &primes) : count(primes.size()) {
        for (const Words &prime : primes) width = (std::max)(width, prime.size());
        words.resize(count * width);
        for (size_t index = 0; index < count; index++) {
            std::copy(primes[index].begin(), primes[index].end(), words.data() + index * width);
        }
    }
    size_t count;
    size_t width = 0;
    Words words;
};

}  // namespace detail

}  // namespace fffactor

#endif
