"""The compiled pass behind `count_levels`."""

import math

from shiproute.base.compiled import kernel
from shiproute.base.units import Array, IntArray


@kernel
def tally_levels(
    stress: Array, per_step: float, first: int, rises: IntArray, crests: IntArray, troughs: IntArray
) -> None:
    """Fill the counts. The running sum of `rises` gives the upcrossings of each level."""
    last = math.floor(stress[0] * per_step) - first
    extreme, zero, whole = last, -first, False
    for index in range(1, len(stress)):
        here = math.floor(stress[index] * per_step) - first
        if here > last:
            rises[last + 1] += 1
            rises[here + 1] -= 1
        if (here >= zero) != (last >= zero):
            if whole:  # The half wave before the first crossing is cut short.
                if last >= zero:
                    crests[extreme] += 1
                else:
                    troughs[extreme] += 1
            extreme, whole = here, True
        elif here >= zero:
            extreme = max(extreme, here)
        else:
            extreme = min(extreme, here)
        last = here
