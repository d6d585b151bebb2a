/* Stresses and internal forces of a geometrically nonlinear step.
 *
 * Stands in front of CalculiX's routine, which still gets every other kind of step and every
 * element that brick.c does not cover. The plastic return is CalculiX's own.
 */
#include <math.h>

#include "arguments.h"
#include "elements.h"

enum { CURVE_POINTS = 200, NO_TANGENT = 3, DYNAMIC = 4 };

/* The hardening curves as the plastic return takes them. */
typedef struct {
    double curve[2][CURVE_POINTS][2]; /* isotropic and kinematic: strain, stress */
    double length[2];                 /* plus one half */
} Hardening;

static int load_curve(Hardening *hardening, int which, int points, const double *stored)
{
    if (points > CURVE_POINTS) return 0;
    for (int k = 0; k < points; k++) {
        hardening->curve[which][k][0] = stored[2 * k + 2];
        hardening->curve[which][k][1] = stored[2 * k + 1];
    }
    hardening->length[which] = points + 0.5;
    return 1;
}

static void elastic_stress(const double *constants, const field E[6], field S[6])
{
    double lambda, mu;
    lame_constants(constants[0], constants[1], &lambda, &mu);
    for (int v = 0; v < 6; v++) S[v] = 2 * mu * E[v];
    for (int v = 0; v < 3; v++) S[v] += lambda * (E[0] + E[1] + E[2]);
}

/* The work done on a unit volume since the increment began, by the trapezoidal rule. */
static void add_work(const double *E, const double *S, const double *E0, const double *S0,
                     const double *before, double *after)
{
    for (int p = 0; p < POINTS; p++) {
        after[p] = before[p];
        for (int v = 0, k = 6 * p; v < 6; v++, k++)
            after[p] += (E[k] - E0[k]) * (S[k] + S0[k]) * (v < 3 ? 0.5 : 1);
    }
}

void __real_resultsmech_(RESULTSMECH_PARAMETERS);
void incplas_(INCPLAS_PARAMETERS, size_t name_length);

void __wrap_resultsmech_(RESULTSMECH_PARAMETERS)
{
    const int method = INT(nmethod, 0), output = INT(iout, 0);
    const int nonlinear = INT(iperturb, 0) >= 2 && INT(iperturb, 1) == 1;
    const int mass_scaled = INT(mscalmethod, 0) == 1 || INT(mscalmethod, 0) == 3;
    if (!nonlinear || (method != 1 && method != DYNAMIC) || mass_scaled || INT(ithermal, 0) ||
        INT(iprestr, 0) || INT(list, 0) == 1 || INT(mortartrafoflag, 0) == 1) {
        __real_resultsmech_(RESULTSMECH_ARGUMENTS);
        return;
    }
    const Elements all = ELEMENTS_FROM_ARGUMENTS;
    const int first = INT(nea, 0), last = INT(neb, 0), rows = INT(ntmat_, 0);
    const int wants_tangent = INT(icmd, 0) != NO_TANGENT;
    int components = 0, loaded = -1, curves_fit = 0;
    double cutback = -1, creep_change = 0;
    Hardening hardening;

    for (int number = first; number <= last; number++) {
        const int e = number - 1, material = material_of(&all, e);
        Brick brick;
        int covered = load_brick(&all, e, v, &brick);
        int code = covered ? material_code(&all, e) : 0;
        if (code == MISES_PLASTIC && material != loaded) {
            size_t count = (size_t)material * (rows + 1) + 1;
            size_t table = (size_t)material * rows * (2 * INT(npmat_, 0) + 1);
            curves_fit = load_curve(&hardening, 0, INT(nplicon, count), &REAL(plicon, table)) &&
                         load_curve(&hardening, 1, INT(nplkcon, count), &REAL(plkcon, table));
            loaded = material;
        }
        if (!covered || (code == MISES_PLASTIC && !curves_fit)) {
            nea = neb = &number;
            __real_resultsmech_(RESULTSMECH_ARGUMENTS);
            /* It starts these three afresh at every call. */
            components += INT(nal, 0);
            if (REAL(qa, 2) > 0 && (cutback < 0 || REAL(qa, 2) < cutback)) cutback = REAL(qa, 2);
            creep_change = fmax(creep_change, REAL(qa, 3));
            continue;
        }

        field E[6], S[6];
        double strain[6 * POINTS], *stress = at_points(&all, e, stx, 6);
        double *tangent = at_points(&all, e, xstiff, 27);
        double *elconloc = &REAL(elcon, (size_t)material * rows * (INT(ncmat_, 0) + 1) + 1);
        brick_strain(&brick, E);
        store_fields(E, 6, strain, 6);
        if (code == ISOTROPIC_ELASTIC) {
            elastic_stress(elconloc, E, S);
            store_fields(S, 6, stress, 6);
            for (int p = 0; wants_tangent && p < POINTS; p++)
                memcpy(tangent + 27 * p, elconloc, 16);
        } else {
            for (int point = 1; point <= POINTS; point++) {
                double beta[6] = {0}, pgauss[3] = {0}, vj[1], t1l[1] = {0}, unwanted[21];
                double *emec = strain + 6 * (point - 1), *eloc = emec,
                       *stre = stress + 6 * (point - 1);
                double *elas = wants_tangent ? tangent + 27 * (point - 1) : unwanted;
                void *plconloc = &hardening, *kode = &code, *iel = &number, *iint = &point;
                void *amat = (char *)matname + 80 * material;
                void *pnewdt = &cutback, *depvisc = &creep_change;
                incplas_(INCPLAS_ARGUMENTS, 80);
            }
            load_fields(stress, 6, 6, S);
        }

        if (output > 0 || output == -2 || method == DYNAMIC) {
            if (INT(nener, 0) == 1)
                add_work(strain, stress, at_points(&all, e, emeini, 6),
                         at_points(&all, e, stiini, 6), at_points(&all, e, enerini, 1),
                         at_points(&all, e, ener, 1));
            memcpy(at_points(&all, e, eme, 6), strain, sizeof strain);
        }
        if (output > 0) memcpy(at_points(&all, e, eei, 6), strain, sizeof strain);
        if (INT(ikin, 0) == 1) {
            double nodal[QUADRATIC][3], density = REAL(rhcon, (size_t)material * rows * 2 + 1);
            field speed[3];
            gather_nodal(&all, e, brick.nodes, veold, nodal);
            brick_interpolate(&brick, nodal, speed);
            field kinetic =
                density / 2 * (speed[0] * speed[0] + speed[1] * speed[1] + speed[2] * speed[2]);
            store_fields(&kinetic, 1, at_points(&all, e + INT(ne, 0), ener, 1), 1);
        }
        if (INT(calcul_fn, 0) == 1) {
            double force[QUADRATIC][3], magnitude = 0;
            brick_forces(&brick, S, force);
            for (int a = 0; a < brick.nodes; a++)
                for (int i = 0; i < 3; i++) {
                    REAL(fn, nodal_index(&all, e, a) + i) += force[a][i];
                    magnitude += fabs(force[a][i]);
                }
            /* The mean of these is the force that the residual is measured against. */
            if (INT(calcul_qa, 0) == 1) REAL(qa, 0) += magnitude;
        }
        if (INT(calcul_qa, 0) == 1) components += 3 * brick.nodes;
        if (INT(calcul_cauchy, 0) == 1) {
            field sigma[6];
            brick_cauchy(&brick, S, sigma);
            store_fields(sigma, 6, stress, 6);
        }
    }
    INT(nal, 0) = components;
    REAL(qa, 2) = cutback;
    REAL(qa, 3) = creep_change;
    REAL(enerscal, 0) = 0;
}
