// dlopen, use from a thread, dlclose, and only then that thread's exit. The argument is the library's path.
#define _GNU_SOURCE
#undef NDEBUG
#include <assert.h>
#include <dlfcn.h>
#include <fffactor.h>
#include <pthread.h>
#include <string.h>

static void *library;
static pthread_barrier_t barrier;

#define CALL(name) (__extension__(__typeof__(&name)) dlsym(library, #name))

static void *use(void *unused) {
    // The trinomial is irreducible, and takes long enough for the helpers to start.
    const uint64_t exponents[] = {4423, 271, 0};
    ff_ctx *ctx;
    ff_poly *f;
    ff_factors *factors[2];
    ff_status statuses[2];
    assert(CALL(ff_ctx_new)(4, 0, &ctx) == FF_ERR_NOT_PRIME && strstr(CALL(ff_last_error)(), "4 is not prime"));
    assert(CALL(ff_ctx_new)(2, 0, &ctx) == FF_OK && CALL(ff_poly_from_terms)(ctx, exponents, 3, NULL, 0, &f) == FF_OK);
    assert(CALL(ff_ctx_set_threads)(ctx, 3) == FF_OK && CALL(ff_ctx_set_time_limit)(ctx, 3600000) == FF_OK);
    const ff_poly *polys[] = {f, f};
    assert(CALL(ff_factor_batch)(ctx, polys, 2, factors, statuses) == FF_OK);
    assert(CALL(ff_factors_len)(factors[0]) == 1 && CALL(ff_factors_len)(factors[1]) == 1);
    void *handles[] = {ctx, f, factors[0], factors[1]};
    for (size_t i = 0; i < 4; i++) CALL(ff_free)(handles[i]);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    return unused;
}

int main(int count, char **arguments) {
    pthread_key_t first_key, key;
    assert(count == 2 && pthread_barrier_init(&barrier, NULL, 2) == 0);
    assert(pthread_key_create(&first_key, NULL) == 0 && pthread_key_delete(first_key) == 0);
    for (int round = 0; round < 10; round++) {
        pthread_t thread;
        assert((library = dlopen(arguments[1], RTLD_NOW)) != NULL);
        assert(pthread_create(&thread, NULL, use, NULL) == 0);
        pthread_barrier_wait(&barrier);
        assert(dlclose(library) == 0);
        // glibc would keep the library loaded for a pending thread-local destructor.
        assert(dlopen(arguments[1], RTLD_NOW | RTLD_NOLOAD) == NULL);
        pthread_barrier_wait(&barrier);
        assert(pthread_join(thread, NULL) == 0);
    }
    // The other kind of destructor would have taken the first free key.
    assert(pthread_key_create(&key, NULL) == 0 && key == first_key);
    return 0;
}
