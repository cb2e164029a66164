// The decoder suite's cases, and the way in for code to race against.
#pragma once
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

using Words = std::vector<uint64_t>;

struct Case {
    // roots       an input is a monic product of `degree` distinct linear factors; its answer is the roots
    // decode      the odd power sums s_1, s_3, ... of `degree` elements; those elements
    // mask        as roots, in constant time
    // values      as mask, with the value at every element
    // recurrence  all 2 `degree` power sums, in constant time; the product of the linear factors
    // goppa       an element modulo `extension`; its minimal polynomial
    std::string job;
    // GF(2^bits), whose modulus is a^bits + lower_terms.
    unsigned bits;
    uint64_t lower_terms;
    size_t degree;
    Words extension;
    std::vector<Words> inputs, answers;
};

struct Entrant {
    std::string name;
    // Solves every input, from and to its own form. This is timed.
    std::function<void()> pass;
    // Whether it gets the answer for one input.
    std::function<bool(size_t)> is_right;
};

// Link in a file that defines this to race other code. It returns those that can do the case.
__attribute__((weak)) std::vector<Entrant> rivals(const Case &);
