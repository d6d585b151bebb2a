"""Design of a wall with rigid joints by force, as Dhar (2015) does it in section 3.5.

NBCC 2010 gives the floor forces, and `wall_sizing` the plates and members that resist them.
"""

from spsw_shell.checks import check
from spsw_shell.design.wall import WallDesign
from spsw_shell.design.wall_sizing import size_wall
from spsw_shell.design.working import ForceWorking
from spsw_shell.formulas import static_forces
from spsw_shell.formulas.design_spectrum import DesignSpectrum
from spsw_shell.model.brief import Brief, ByForce
from spsw_shell.motion.demand import design_spectrum


def design_by_force(brief: Brief) -> WallDesign[ForceWorking]:
    assert brief.force is not None and brief.seismic.spectrum is not None
    rules, spectrum = brief.force, design_spectrum(brief.seismic.spectrum)
    notes = [
        f"Spectrum: {spectrum.source}.",
        "The top force, the limits on the period and the member rules of CSA S16 are unverified.",
    ]
    empirical = static_forces.empirical_period(sum(brief.heights))
    period = min(rules.period or empirical, rules.period_cap * empirical)
    notes.append(
        f"NBCC's empirical period is {empirical:.2f} s, and Bhowmick's for plate walls "
        f"{static_forces.plate_wall_period(sum(brief.heights)):.2f} s."
    )
    if rules.period and period < rules.period:
        notes.append(
            f"force.period = {rules.period:g} s is over {rules.period_cap:g} times the empirical "
            f"period, which is the most that NBCC allows; {period:.2f} s is used."
        )

    def shear_at(longer: float) -> float:
        return rules.torsion * static_forces.base_shear(
            spectrum,
            max(period, longer),
            sum(brief.weights),
            rules.rd * rules.ro,
            rules.importance,
            rules.higher_modes,
        )

    shear = shear_at(period)
    top = static_forces.top_force(shear, period)
    if rules.top_force is not None:
        top = rules.top_force * shear
    forces = static_forces.floor_forces(shear, brief.weights, brief.heights, top)

    # The cap on the period is for strength alone. Drift is found with the wall's own period.
    sized = size_wall(brief, rules, forces, shear_at)
    working = ForceWorking(period=period, sa_g=spectrum.sa(period), base_shear=shear, top_force=top)
    shortfalls = list(sized.shortfalls.values())
    if not shortfalls:
        sheet = check(sized.wall())
        shortfalls = [f"`spsw check` fails {name}." for name in sheet.failures]
        shortfalls += [f"`spsw check` is outside its range: {n}." for n in sheet.outside_range]
    shortfalls += _static_method_limits(rules, spectrum, sum(brief.heights), period)
    return WallDesign(
        "force", sized.case(), working, sized.shears, sized.required, shortfalls, notes
    )


def _static_method_limits(
    rules: ByForce, spectrum: DesignSpectrum, height: float, period: float
) -> list[str]:
    """Why NBCC asks for a dynamic analysis of this building, if it does."""
    if rules.importance * spectrum.sa(0.2) < static_forces.LOW_HAZARD:
        return []
    advice = "Take this design as a first trial, and check it with `spsw assess` or a history."
    limits = (
        ("a height", height / 1000, rules.static_height / 1000, "m"),
        ("a period", period, rules.static_period, "s"),
    )
    return [
        f"The static method needs {name} under {limit:g} {unit} at this site, and this is "
        f"{value:.3g} {unit}. {advice}"
        for name, value, limit, unit in limits
        if value >= limit
    ]
