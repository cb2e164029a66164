// Errors, settings and contexts for C++. Include <fffactor.hpp>, not this file.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef FFFACTOR_CONTEXT_HPP
#define FFFACTOR_CONTEXT_HPP

#include <array>
#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "fffactor.h"

namespace fffactor {

// A number, the least significant word first, or elements laid out as fffactor.h describes.
using Words = std::vector<uint64_t>;

// A failed call: `what` is the cause, and `status` one of the FF_ERR_ constants.
class Error : public std::runtime_error {
public:
    Error(ff_status status, const std::string &cause) : std::runtime_error(cause), status_(status) {}
    ff_status status() const noexcept { return status_; }

private:
    ff_status status_;
};

enum class Backend : int32_t { portable = FF_BACKEND_PORTABLE, avx2 = FF_BACKEND_AVX2, avx512 = FF_BACKEND_AVX512 };

enum class Algorithm : int32_t {
    automatic = FF_ALGORITHM_AUTOMATIC,
    cantor_zassenhaus = FF_ALGORITHM_CANTOR_ZASSENHAUS,
    cantor_zassenhaus_subalgebra = FF_ALGORITHM_CANTOR_ZASSENHAUS_SUBALGEBRA,
    kaltofen_shoup = FF_ALGORITHM_KALTOFEN_SHOUP,
    berlekamp = FF_ALGORITHM_BERLEKAMP,
    shoup = FF_ALGORITHM_SHOUP,
};

enum class DistinctDegreeMethod : int32_t {
    automatic = FF_DISTINCT_DEGREE_AUTOMATIC,
    powering = FF_DISTINCT_DEGREE_POWERING,
    frobenius_matrix = FF_DISTINCT_DEGREE_FROBENIUS_MATRIX,
    baby_giant = FF_DISTINCT_DEGREE_BABY_GIANT,
};

enum class IrreducibilityTest : int32_t {
    automatic = FF_IRREDUCIBILITY_AUTOMATIC,
    rabin = FF_IRREDUCIBILITY_RABIN,
    ben_or = FF_IRREDUCIBILITY_BEN_OR,
};

// Later releases may add stages.
enum class Stage : int32_t {
    arithmetic = FF_STAGE_ARITHMETIC,
    square_free = FF_STAGE_SQUARE_FREE,
    distinct_degree = FF_STAGE_DISTINCT_DEGREE,
    equal_degree = FF_STAGE_EQUAL_DEGREE,
    roots = FF_STAGE_ROOTS,
    irreducibility = FF_STAGE_IRREDUCIBILITY,
    linear_algebra = FF_STAGE_LINEAR_ALGEBRA,
    search = FF_STAGE_SEARCH,
    integer_factoring = FF_STAGE_INTEGER_FACTORING,
    batch = FF_STAGE_BATCH,
};

// `done` of at most `total` steps (0 if unknown) of a stage.
struct Progress {
    Stage stage;
    uint64_t done;
    uint64_t total;
};

// Returns true to go on, or false to cancel. If it throws, the call is cancelled, and the exception
// is thrown again once the library has returned.
using ProgressCallback = std::function<bool(const Progress &)>;

class Polynomial;

namespace detail {

inline void check(ff_status status) {
    if (status != FF_OK) throw Error(status, ff_last_error());
}

// An `out` argument. It frees its handle unless that is taken.
template <class Handle> class Out {
public:
    Out() = default;
    Out(const Out &) = delete;
    Out &operator=(const Out &) = delete;
    ~Out() { ff_free(handle_); }
    operator Handle **() { return &handle_; }
    std::shared_ptr<Handle> take() { return {std::exchange(handle_, nullptr), ff_free}; }

private:
    Handle *handle_ = nullptr;
};

// C would read only as far as a NUL inside the text.
inline const char *c_text(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(FF_ERR_PARSE, "the text contains a NUL");
    return text.c_str();
}

// The string that one of the `_format` functions prints.
template <class Function, class... Arguments> std::string format(Function function, Arguments... arguments) {
    std::string text(128, '\0');
    size_t needed = 0;
    ff_status status = function(arguments..., text.data(), text.size(), &needed);
    if (status == FF_ERR_BUFFER_TOO_SMALL) {
        text.resize(needed);
        status = function(arguments..., text.data(), text.size(), &needed);
    }
    check(status);
    text.resize(needed - 1);
    return text;
}

// Relays one call's reports, and keeps what the callback throws.
struct Relay {
    const ProgressCallback &callback;
    std::exception_ptr thrown;

    static int32_t report(void *self, int32_t stage, uint64_t done, uint64_t total) noexcept {
        Relay &relay = *static_cast<Relay *>(self);
        try {
            return relay.thrown || !relay.callback(Progress{Stage{stage}, done, total});
        } catch (...) {
            relay.thrown = std::current_exception();
            return 1;
        }
    }
};

}  // namespace detail

// A field, a seed and settings. Copies are cheap and independent.
class Context {
public:
    explicit Context(uint64_t p, uint64_t seed = 0) : handle_(make(ff_ctx_new, p, seed)) {}
    static Context from_words(const Words &p, uint64_t seed = 0) {
        return {make(ff_ctx_new_big, p.data(), p.size(), seed), nullptr};
    }
    static Context parse(const std::string &field, uint64_t seed = 0) {
        return {make(ff_ctx_parse, detail::c_text(field), seed), nullptr};
    }
    // With the seed and settings of `model`, whose limits and callback already apply to making the field.
    static Context from_words_like(const Context &model, const Words &p) {
        return model.derive(ff_ctx_new_big_like, p.data(), p.size());
    }
    static Context parse_like(const Context &model, const std::string &field) {
        return model.derive(ff_ctx_parse_like, detail::c_text(field));
    }

    Context extension(const Polynomial &modulus) const;
    Context default_extension(size_t degree) const { return derive(ff_ctx_new_default_extension, degree); }
    Context prime_subfield() const { return derive(ff_ctx_prime_subfield); }
    Context base() const { return derive(ff_ctx_base); }

    Polynomial modulus() const;
    size_t degree() const { return ff_ctx_degree(get()); }
    size_t element_words() const { return ff_ctx_element_words(get()); }
    bool same_field(const Context &other) const { return ff_ctx_same_field(get(), other.get()); }
    std::string to_string() const { return detail::format(ff_ctx_format, get()); }
    Words characteristic() const {
        Words p(ff_ctx_characteristic_words(get()));
        detail::check(ff_ctx_characteristic(get(), p.data(), p.size()));
        return p;
    }

    std::array<uint64_t, 4> seed() const {
        std::array<uint64_t, 4> words{};
        detail::check(ff_ctx_seed(get(), words.data(), words.size()));
        return words;
    }
    Backend backend() const { return Backend{ff_ctx_backend(get())}; }
    size_t threads() const { return ff_ctx_threads(get()); }
    size_t memory_limit() const { return ff_ctx_memory_limit(get()); }
    std::chrono::milliseconds time_limit() const { return std::chrono::milliseconds(ff_ctx_time_limit(get())); }
    uint64_t search_effort() const { return ff_ctx_search_effort(get()); }
    Algorithm algorithm() const { return Algorithm{ff_ctx_algorithm(get())}; }
    DistinctDegreeMethod distinct_degree_method() const {
        return DistinctDegreeMethod{ff_ctx_distinct_degree_method(get())};
    }
    IrreducibilityTest irreducibility_test() const { return IrreducibilityTest{ff_ctx_irreducibility_test(get())}; }

    void set_seed(const std::array<uint64_t, 4> &seed) { set(ff_ctx_set_seed, seed.data(), seed.size()); }
    void limit_backend(Backend cap) { set(ff_ctx_limit_backend, int32_t(cap)); }
    void set_threads(size_t threads) { set(ff_ctx_set_threads, threads); }
    void set_memory_limit(size_t bytes) { set(ff_ctx_set_memory_limit, bytes); }
    void set_time_limit(std::chrono::milliseconds time) {
        if (time.count() < 0) throw Error(FF_ERR_BAD_ARGUMENT, "the time limit is negative");
        set(ff_ctx_set_time_limit, uint64_t(time.count()));
    }
    void set_search_effort(uint64_t percent) { set(ff_ctx_set_search_effort, percent); }
    void set_algorithm(Algorithm algorithm) { set(ff_ctx_set_algorithm, int32_t(algorithm)); }
    void set_distinct_degree_method(DistinctDegreeMethod method) {
        set(ff_ctx_set_distinct_degree_method, int32_t(method));
    }
    void set_irreducibility_test(IrreducibilityTest test) { set(ff_ctx_set_irreducibility_test, int32_t(test)); }
    // An empty callback removes it. Copies of the context share the one function object.
    void set_progress(ProgressCallback callback) {
        progress_ = callback ? std::make_shared<const ProgressCallback>(std::move(callback)) : nullptr;
    }

    // The C handle, borrowed until the next setter. It has every setting but the progress callback.
    const ff_ctx *get() const noexcept { return handle_.get(); }

    // Calls `function(ctx, arguments...)` with the progress callback in place, and throws if it fails.
    template <class Function, class... Arguments> void call(Function function, Arguments &&...arguments) const {
        const Context self = *this;  // The callback may call a setter of `this`.
        if (!self.progress_) return detail::check(function(self.get(), std::forward<Arguments>(arguments)...));
        // Each call has a relay of its own, since threads share contexts.
        detail::Relay relay{*self.progress_, nullptr};
        const auto observed = make(ff_ctx_clone, self.get());
        detail::check(ff_ctx_set_progress(observed.get(), detail::Relay::report, &relay));
        const ff_status status = function(observed.get(), std::forward<Arguments>(arguments)...);
        if (relay.thrown) std::rethrow_exception(relay.thrown);
        detail::check(status);
    }

private:
    Context(std::shared_ptr<ff_ctx> handle, std::shared_ptr<const ProgressCallback> progress)
        : handle_(std::move(handle)), progress_(std::move(progress)) {}

    template <class Function, class... Arguments>
    static std::shared_ptr<ff_ctx> make(Function function, Arguments... arguments) {
        detail::Out<ff_ctx> out;
        detail::check(function(arguments..., out));
        return out.take();
    }

    // Copies share the handle, so a setter replaces it.
    template <class Function, class... Arguments> void set(Function function, Arguments... arguments) {
        auto changed = make(ff_ctx_clone, get());
        detail::check(function(changed.get(), arguments...));
        handle_ = std::move(changed);
    }

    template <class Function, class... Arguments> Context derive(Function function, Arguments... arguments) const {
        detail::Out<ff_ctx> out;
        call(function, arguments..., out);
        auto handle = out.take();
        // It has inherited the relay of the call that made it.
        detail::check(ff_ctx_set_progress(handle.get(), nullptr, nullptr));
        return {std::move(handle), progress_};
    }

    std::shared_ptr<const ff_ctx> handle_;
    std::shared_ptr<const ProgressCallback> progress_;
};

}  // namespace fffactor

#endif
