/* CalculiX allocates and frees its largest arrays in every iteration. Left alone, glibc hands
 * them back to the kernel, which must then fault in and clear each page again. */
#include <limits.h>
#include <malloc.h>

#include "common.h"

__attribute__((constructor)) static void keep_freed_memory(void)
{
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
}

void *__real_u_calloc(size_t count, size_t size, const char *file, int line, const char *name);

/* It also clears them, which the threads can share. */
void *__wrap_u_calloc(size_t count, size_t size, const char *file, int line, const char *name)
{
    /* A huge array may be mostly unused, and calloc leaves fresh pages untouched. */
    enum { LEAST = 1 << 17, MOST = 1 << 25 };
    const size_t bytes = count * size, threads = thread_count();
    if (threads == 1 || bytes < LEAST || bytes > MOST)
        return __real_u_calloc(count, size, file, line, name);
    char *memory = checked(malloc(bytes));
#pragma omp parallel for num_threads(threads)
    for (size_t t = 0; t < threads; t++) {
        const size_t from = bytes * t / threads;
        memset(memory + from, 0, bytes * (t + 1) / threads - from);
    }
    return memory;
}
