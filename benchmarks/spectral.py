"""The spectral model against waveresponse, which the `test` extra installs, and along a voyage."""

import os
import time
from dataclasses import replace

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the commands and the window run.

import numpy as np
import waveresponse

from benchmarks.voyage import DEPARTURE, ROUNDS, crossings, median_ms
from shiproute import SpectralSettings, assess, load_ship
from shiproute.base.units import MS_PER_KNOT
from shiproute.ship.closed_form import closed_form_raos
from shiproute.ship.spectral import SpectralStress
from shiproute.ship.stress_model import Periods
from shiproute.ship.transfer import Part, Transfer

SEA_STATES = 100_000
PEER_SEA_STATES = 100
CONVENTIONS = {"freq_hz": False, "degrees": True, "clockwise": False, "waves_coming_from": False}


def main() -> None:
    ship, random = load_ship("4400teu"), np.random.default_rng(0)
    fine = next(rao for rao in closed_form_raos(ship.particulars, 18) if rao.name == "vertical bending")
    # The size of a typical RAO file: 60 frequencies by 72 headings.
    frequency, headings = np.linspace(0.1, 2.0, 60), np.arange(0, 360, 5.0)
    rao = replace(fine, heading_deg=headings, frequency_rad_s=frequency, values=fine.at(headings, frequency))
    hs_m, tz_s, heading_deg, speed_kn = random.uniform([1, 6, 0, 5], [10, 14, 360, 25], (SEA_STATES, 4)).T

    peer_rao = waveresponse.RAO(frequency, headings, rao.values.T, **CONVENTIONS)
    spreading, shape = (
        waveresponse.CosineHalfSpreading(s=1, degrees=True),
        waveresponse.ModifiedPiersonMoskowitz(frequency),
    )
    seas = [
        waveresponse.WaveSpectrum.from_spectrum1d(
            frequency, headings, shape(hs, 1.40772 * tz)[1], spreading, mean, **CONVENTIONS
        )
        for hs, tz, mean in zip(hs_m[:PEER_SEA_STATES], tz_s, heading_deg, strict=False)
    ]
    start = time.perf_counter()
    peer_std = np.array([waveresponse.calculate_response(peer_rao, sea, 0, heading_degrees=True).std() for sea in seas])
    peer_s = (time.perf_counter() - start) / PEER_SEA_STATES

    start = time.perf_counter()
    model = SpectralStress(Transfer((Part("", 1.0, (rao,)),)), SpectralSettings(), 3)
    found = model.response(hs_m, Periods(zero_crossing_s=tz_s), heading_deg, speed_kn * MS_PER_KNOT)
    ours_s = time.perf_counter() - start
    print(
        f"{SEA_STATES:,} sea states at 5 to 25 kn, tabulation included: {1000 * ours_s:.0f} ms. waveresponse, at "
        f"rest: {1000 * peer_s:.2f} ms each. {peer_s * SEA_STATES / ours_s:,.0f} times faster (target 300)"
    )
    difference = np.abs(found.std_mpa[:PEER_SEA_STATES] / peer_std - 1)
    print(f"  Standard deviations differ by {np.median(difference):.2%} at the median, {difference.max():.2%} at most")

    routes = [crossings(1, 1e-3 * number) for number in range(ROUNDS + 2)]
    simplified, spectral = median_ms(
        *(
            lambda n, kind=kind: assess(routes[n], ship, DEPARTURE, model=kind, paths=0)
            for kind in ("simplified", "spectral")
        )
    )
    print(f"Mean and std of a 120-hour crossing: {spectral:.1f} ms, {spectral / simplified:.1f} times the simplified")


if __name__ == "__main__":
    main()
