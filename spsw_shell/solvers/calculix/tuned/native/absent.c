/* CalculiX keeps a second equation solver for radiation, which neither of our programs has. */
#include "common.h"

void pardiso_factor_cp(void)
{
    fail("it has no second equation solver; use a plain ccx");
}

void pardiso_solve_cp(void) __attribute__((alias("pardiso_factor_cp")));

void pardiso_cleanup_cp(void)
{
}
