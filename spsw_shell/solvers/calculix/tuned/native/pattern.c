/* At every step CalculiX lists the matrix's entries, sorts them, and only then drops repeats.
 * Around a knot most are repeats, so those met lately are dropped here at once. */
#include <stdint.h>
#include <string.h>

#define ENTRY int *first, int **rows, int **next, int *one, int *other, int *listed, int *room

enum { SLOTS = 1 << 16 };
static uint64_t recent[SLOTS];

void __real_insert(ENTRY);
void __real_insertfreq(ENTRY);

void __wrap_insert(ENTRY)
{
    if (*one == *other) return;
    if (*listed == 0) memset(recent, 0, sizeof recent);
    uint32_t low = *one < *other ? *one : *other, high = *one + *other - low;
    uint64_t key = (uint64_t)low << 32 | high, *slot = &recent[(low * 40503u + high) % SLOTS];
    if (*slot == key) return;
    *slot = key;
    __real_insert(first, rows, next, one, other, listed, room);
}

/* In a frequency step, a new list may begin with an entry of this other kind. */
void __wrap_insertfreq(ENTRY)
{
    if (*listed == 0) memset(recent, 0, sizeof recent);
    __real_insertfreq(first, rows, next, one, other, listed, room);
}
