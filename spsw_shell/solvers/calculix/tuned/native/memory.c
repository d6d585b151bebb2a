/* CalculiX allocates and frees its largest arrays in every iteration. Left alone, glibc hands
 * them back to the kernel, which must then fault in and clear each page again. */
#include <limits.h>
#include <malloc.h>

__attribute__((constructor)) static void keep_freed_memory(void)
{
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
}
