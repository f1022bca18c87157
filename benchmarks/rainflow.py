"""Rainflow counting against pyLife's four-point counter and typhoon-rainflow, which `test` and `bench` install."""

import argparse
import time
from collections.abc import Callable

import numpy as np
import typhoon
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from scipy.signal import butter, sosfilt

from shiproute.fatigue.rainflow import closed_and_residual, count_cycles


def best_s(work: Callable[[np.ndarray], object], values: np.ndarray, rounds: int, clock: Callable[[], float]) -> float:
    work(values[:1000])
    times = []
    for _ in range(rounds):
        start = clock()
        work(values)
        times.append(clock() - start)
    return min(times)


def pylife(values: np.ndarray) -> FourPointDetector:
    return FourPointDetector(recorder=LoopValueRecorder()).process(values)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=10_000_000)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--cpu-time", action="store_true", help="for a busy machine")
    arguments = parser.parse_args()
    timing = (arguments.rounds, time.process_time if arguments.cpu_time else time.perf_counter)
    noise = np.random.default_rng(0).normal(size=arguments.samples)
    waves = 200 * sosfilt(butter(4, [0.07, 0.2], "bandpass", fs=10, output="sos"), noise)
    signals = {"Waves at 10 Hz": waves, "Waves with gauge noise": waves + 0.5 * noise[::-1], "White noise": noise}
    for name, values in signals.items():
        closed, _ = closed_and_residual(values)
        assert np.array_equal(closed.starts, pylife(values).recorder.values_from)
        ours_s, pylife_s = best_s(count_cycles, values, *timing), best_s(pylife, values, *timing)
        # typhoon counts in single precision. It is given that, and no bins.
        typhoon_s = best_s(lambda series: typhoon.rainflow(series, bin_size=0.0), values.astype(np.float32), *timing)
        print(
            f"{name}, {len(values):,} samples, {len(closed):,} closed cycles: {1000 * ours_s:.0f} ms. pyLife"
            f" {1000 * pylife_s:.0f} ms, typhoon {1000 * typhoon_s:.0f} ms."
            f" {min(pylife_s, typhoon_s) / ours_s:.1f} times faster than the faster (target 2)"
        )


if __name__ == "__main__":
    main()
