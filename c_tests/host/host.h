// What the tests of the embedding promises share. They need Linux and glibc, and cannot run under valgrind.
#ifndef HOST_H
#define HOST_H

#define _GNU_SOURCE
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../families.h"

// A number from /proc/self/status, such as "Threads:".
static inline size_t process_status(const char *key) {
    char line[256];
    size_t value = 0;
    FILE *status = fopen("/proc/self/status", "r");
    CHECK(status != NULL);
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, key, strlen(key)) == 0) value = strtoul(line + strlen(key), NULL, 10);
    }
    fclose(status);
    CHECK(value > 0);
    return value;
}

// Waits for a child, which must not die of a signal, and returns its exit code.
static inline int exit_code(pid_t child) {
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    CHECK(WIFEXITED(status));
    return WEXITSTATUS(status);
}

// Runs `run` on a thread with a 256 KB stack.
static inline void on_small_stack(void *(*run)(void *)) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
    CHECK(pthread_attr_setguardsize(&attributes, 1 << 20) == 0);
    CHECK(pthread_create(&thread, &attributes, run, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

#endif
