// Replaces the program's allocator and its `mmap` with ones that count, and refuse on request.
#ifndef HEAP_H
#define HEAP_H

#include "host.h"

#include <errno.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/syscall.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

// Volatile, because a compiler takes it that `malloc` changes none of the program's variables.
static volatile struct {
    // Bytes in use, and the most since `heap_mark`.
    size_t live, peak;
    // Counts the requests of at least `large` bytes, and refuses those from number `refuse_from` on.
    size_t large, requests, refuse_from;
} heap = {0, 0, 0, 0, SIZE_MAX};

static inline size_t heap_mark(void) { return heap.peak = heap.live; }

// Allocations below this size are not all fallible.
#define SMALL_BYTES 1024

// Refuses all but the next `count` requests that are not small.
static inline void allow_requests(size_t count) {
    heap.large = SMALL_BYTES;
    heap.requests = 0;
    heap.refuse_from = count;
}

static bool heap_allows(size_t bytes) {
    return bytes < heap.large || __atomic_fetch_add(&heap.requests, 1, __ATOMIC_SEQ_CST) < heap.refuse_from;
}

static void *heap_count(void *block, size_t released) {
    if (block == NULL) return NULL;
    size_t live = __atomic_add_fetch(&heap.live, malloc_usable_size(block) - released, __ATOMIC_SEQ_CST);
    if (live > heap.peak) heap.peak = live;
    return block;
}

void *malloc(size_t bytes) { return heap_allows(bytes) ? heap_count(__libc_malloc(bytes), 0) : NULL; }

void *calloc(size_t count, size_t size) {
    return heap_allows(count * size) ? heap_count(__libc_calloc(count, size), 0) : NULL;
}

void *realloc(void *block, size_t bytes) {
    size_t released = malloc_usable_size(block);
    return heap_allows(bytes) ? heap_count(__libc_realloc(block, bytes), released) : NULL;
}

int posix_memalign(void **out, size_t alignment, size_t bytes) {
    *out = heap_allows(bytes) ? heap_count(__libc_memalign(alignment, bytes), 0) : NULL;
    return *out == NULL ? ENOMEM : 0;
}

void free(void *block) {
    __atomic_sub_fetch(&heap.live, malloc_usable_size(block), __ATOMIC_SEQ_CST);
    __libc_free(block);
}

// The library maps its largest blocks itself. glibc's own mappings do not come this way.
void *mmap(void *address, size_t bytes, int access, int flags, int file, off_t offset) {
    void *start = heap_allows(bytes) ? (void *)syscall(SYS_mmap, address, bytes, access, flags, file, offset) : MAP_FAILED;
    if (start != MAP_FAILED) __atomic_add_fetch(&heap.live, bytes, __ATOMIC_SEQ_CST);
    return start;
}

int munmap(void *start, size_t bytes) {
    __atomic_sub_fetch(&heap.live, bytes, __ATOMIC_SEQ_CST);
    return (int)syscall(SYS_munmap, start, bytes);
}

// A mapping counts towards the peak once its spare ends are gone, which is when it gets its advice.
int madvise(void *start, size_t bytes, int advice) {
    if (heap.live > heap.peak) heap.peak = heap.live;
    return (int)syscall(SYS_madvise, start, bytes, advice);
}

// glibc keeps a little memory with each thread stack that it caches. This fills the cache beforehand.
static inline void heap_warm_threads(size_t threads) {
    ff_ctx *ctx = open_field(&FAMILIES[1]);
    work_until_threads(ctx, threads, NULL);
    ff_free(ctx);
}

#endif
