/* Memory, threads, and the arguments of CalculiX's routines. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline _Noreturn void fail(const char *reason)
{
    printf(" *ERROR in the tuned solver: %s\n", reason);
    exit(201);
}

static inline void *checked(void *memory)
{
    if (!memory) fail("out of memory");
    return memory;
}

/* Zeroed, and aligned for vectors. */
static inline void *aligned_zeros(size_t bytes)
{
    bytes = (bytes + 127) & ~(size_t)63;
    return memset(checked(aligned_alloc(64, bytes)), 0, bytes);
}

#define ZEROS(type, count) ((type *)checked(calloc((size_t)(count) + 1, sizeof(type))))
#define VECTORS(type, count) ((type *)aligned_zeros((size_t)(count) * sizeof(type)))
#define RESIZE(array, count)                                                                       \
    ((array) = checked(realloc((array), ((size_t)(count) + 1) * sizeof *(array))))
#define COPY(to, from, count) memcpy(RESIZE(to, count), from, (size_t)(count) * sizeof *(to))
#define SAME(one, other, count) (!memcmp(one, other, (size_t)(count) * sizeof *(one)))
#define INLINE static inline __attribute__((always_inline))

/* The wrapped routines take every argument as void *; see arguments.h, which the build writes. */
#define INT(argument, index) (((int *)(argument))[index])
#define REAL(argument, index) (((double *)(argument))[index])

static inline int thread_count(void)
{
    static int count;
    if (!count) {
        const char *text = getenv("OMP_NUM_THREADS");
        count = text && atoi(text) > 1 ? atoi(text) : 1;
    }
    return count;
}

static inline int ascending(const void *left, const void *right)
{
    return *(const int *)left - *(const int *)right;
}
