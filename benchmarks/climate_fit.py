"""The climate fit on synthetic files: its time is linear in the data, and its memory flat at ten times the data."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the commands and the window run.

from tools.atlas.simulation import SyntheticSea

# Each fit has a process of its own, which has loaded everything before the clock starts.
_FIT = """
import json, resource, sys, time
from pathlib import Path
from shiproute.formats.hindcast.fitting import fit_climate
out, warm_up, *files = map(Path, sys.argv[1:])
fit_climate(warm_up, out)
start = time.process_time()
fit_climate(files, out, workers=1)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
if (status := Path("/proc/self/status")).exists():  # Linux hands the parent's peak down to getrusage.
    peak = int(status.read_text().split("VmHWM:")[1].split()[0]) / 1e3
print(json.dumps([time.process_time() - start, peak]))
"""


def measure(folder: Path, files: list[Path]) -> tuple[float, float]:
    """Return the CPU seconds and the peak megabytes of one fit."""
    command = [sys.executable, "-c", _FIT, folder / "atlas.npz", folder / "warm-up.nc", *files]
    seconds, peak_mb = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return seconds, peak_mb


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=60, help="nodes a side, 0.5° apart (default: 60)")
    side = parser.parse_args().nodes
    sea = SyntheticSea(south_deg=25, west_deg=-55, rows=side, columns=side, step_deg=0.5)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        SyntheticSea().write(folder / "warm-up.nc", "2000-01", "2000-04")
        files = [sea.write(folder / f"{year}.nc", str(year), str(year + 1)) for year in range(2000, 2010)]
        results = {}
        for years in (1, 3, 10):
            seconds, peak_mb = results[years] = measure(folder, files[:years])
            data_mb = sum(file.stat().st_size for file in files[:years]) / 1e6
            print(f"{years:2} years, {data_mb:5.0f} MB: {seconds:5.1f} s of CPU, {peak_mb:4.0f} MB at most")
    (short_s, short_mb), (long_s, long_mb) = results[1], results[10]
    print(f"Ten times the data: {long_s / short_s:.1f} times the time (target: about 10 or less)")
    print(f"Ten times the data: {long_mb / short_mb:.2f} times the memory (target: about 1)")


if __name__ == "__main__":
    main()
