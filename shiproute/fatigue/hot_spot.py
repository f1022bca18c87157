"""The stress concentration factor of a detail, from a finite-element model."""

import math

from shiproute.base.errors import InputError


def scf_from_read_outs(at_half_t_mpa: float, at_three_halves_t_mpa: float, nominal_mpa: float) -> float:
    """Return (1.5 σ(t/2) − 0.5 σ(3t/2)) / nominal: the surface stress carried on to the weld toe.

    The read-outs lie 0.5 and 1.5 plate thicknesses from the toe, in the nominal stress's load case.
    """
    if not all(map(math.isfinite, (at_half_t_mpa, at_three_halves_t_mpa, nominal_mpa))) or nominal_mpa == 0:
        raise InputError("the SCF needs two read-outs and a nominal stress that is not zero.")
    hot_spot_mpa = 1.5 * at_half_t_mpa - 0.5 * at_three_halves_t_mpa
    scf = hot_spot_mpa / nominal_mpa
    if not 0 < scf < math.inf:
        raise InputError(
            f"the read-outs give {hot_spot_mpa:g} MPa at the hot spot for a nominal {nominal_mpa:g} MPa. "
            "Are they swapped, or from another load case?"
        )
    return scf
