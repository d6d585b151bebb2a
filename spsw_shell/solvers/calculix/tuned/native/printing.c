/* Output. Fortran takes longer to format the stresses of *EL PRINT than an iteration takes. */
#include <math.h>

#include "arguments.h"
#include "shells.h"

enum { NUMBER_WIDTH = 14, LINE_WIDTH = 14 + 6 * NUMBER_WIDTH + 1, LARGEST_EXPONENT = 90 };

void print_to_dat(const char *text, int length);

static void put_digits(char *end, int count, int value)
{
    while (count--) *--end = '0' + value % 10, value /= 10;
}

/* As " -1.234567E+02". False for a number that Fortran would write in another way. */
static int put_number(char *text, double value)
{
    static double power[2 * LARGEST_EXPONENT + 1];
    for (int k = 0; !power[2 * LARGEST_EXPONENT]; k++) power[k] = pow(10, 6 + LARGEST_EXPONENT - k);
    const double size = fabs(value);
    if (size != 0 && !(size > 1e-80 && size < 1e80)) return 0;
    /* From the binary exponent: right, or one too small. */
    int exponent = size == 0 ? 0 : floor(ilogb(size) * M_LN2 / M_LN10), digits;
    while ((digits = lrint(size * power[exponent + LARGEST_EXPONENT])) >= 10000000) exponent++;
    memcpy(text, "  0.000000E+00", NUMBER_WIDTH);
    if (signbit(value)) text[1] = '-';
    if (exponent < 0) text[11] = '-';
    put_digits(text + 3, 1, digits / 1000000);
    put_digits(text + 10, 6, digits);
    put_digits(text + 14, 2, abs(exponent));
    return 1;
}

void __real_printoutint_(PRINTOUTINT_PARAMETERS, size_t, size_t, size_t);

void __wrap_printoutint_(PRINTOUTINT_PARAMETERS, size_t label, size_t type, size_t axes)
{
    const int e = INT(nelel, 0) - 1;
    const Shell *shell = shell_at(e);
    const char *request = (char *)prlab + 6 * (INT(ii, 0) - 1);
    int ours = shell && !memcmp(request, "S   ", 4) && request[5] == 'G';
    char text[MAX_POINTS * LINE_WIDTH], *end = text;
    for (int p = 0; ours && p < shell->kind->points; p++) {
        end += sprintf(end, "%10d %3d", INT(nelem, 0), p + 1);
        for (int k = 0; k < 6; k++, end += NUMBER_WIDTH)
            ours &= put_number(end, at_points(e, stx, 6)[6 * p + k]);
        *end++ = '\n';
    }
    if (ours)
        print_to_dat(text, end - text - 1);
    else
        __real_printoutint_(PRINTOUTINT_ARGUMENTS, label, type, axes);
}

/* The binary results are written number by number, by one thread, so no lock is needed. */
size_t __wrap_fwrite(const void *data, size_t size, size_t count, FILE *file)
{
    if (size * count > sizeof(double)) return fwrite_unlocked(data, size, count, file);
    for (size_t k = 0; k < size * count; k++)
        if (putc_unlocked(((const char *)data)[k], file) == EOF) return k / size;
    return count;
}
