/* Memory and threads. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

static inline void *checked(void *memory)
{
    if (!memory) {
        puts(" *ERROR in the tuned solver: out of memory");
        exit(16);
    }
    return memory;
}

#define ZEROS(type, count) ((type *)checked(calloc((size_t)(count) + 1, sizeof(type))))
#define RESIZE(array, count)                                                                       \
    ((array) = checked(realloc((array), ((size_t)(count) + 1) * sizeof *(array))))

/* As in CalculiX: the variable for this stage, else OMP_NUM_THREADS, else one. */
static inline int thread_count(const char *variable)
{
    const char *text = getenv(variable) ? getenv(variable) : getenv("OMP_NUM_THREADS");
    return text && atoi(text) > 1 ? atoi(text) : 1;
}

static inline int ascending(const void *left, const void *right)
{
    return *(const int *)left - *(const int *)right;
}
