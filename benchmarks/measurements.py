"""Analysing a synthetic record of four channels at 10 Hz, against pandas merely reading it.

python -m benchmarks.measurements [--days 30] [--long-days 305] [--folder FOLDER]

A month of CSV takes 1.3 GB of disk. The long record is generated as it is analysed, and needs none.
"""

import argparse
import json
import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the commands and the window run.

from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.synthetic import SyntheticRecord
from shiproute.project.campaign_files import analyse_files, write_synthetic_files
from shiproute.project.campaign_table import campaign_to_table


def record(days: float) -> SyntheticRecord:
    return SyntheticRecord(days=days, rate_hz=10, channel_count=4)


def read_with_pandas(folder: Path) -> None:
    import pandas as pd

    for path in sorted(folder.iterdir()):
        pd.read_csv(path)  # It leaves the times as text, which is its quickest.


def analyse(folder: Path) -> None:
    analyse_files(folder)


def analyse_long(days: float) -> float:
    campaign = Campaign(analyse_record(record(days)), record(days).log())
    return len(json.dumps(campaign_to_table(campaign, Path.cwd()))) / 1e6


def peak_mb() -> float:
    if sys.platform == "win32":
        return float("nan")
    if (status := Path("/proc/self/status")).exists():  # On Linux, getrusage would inherit the parent's peak.
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1000
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def timed(job, argument, warm_up):
    if warm_up is not None:
        job(warm_up)
    wall, cpu = time.perf_counter(), time.process_time()
    result = job(argument)
    return time.perf_counter() - wall, time.process_time() - cpu, peak_mb(), result


def in_own_process(job, argument, warm_up=None):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(timed, job, argument, warm_up).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=float, default=30)
    parser.add_argument("--long-days", type=float, default=305, help="0 leaves the long record out")
    parser.add_argument("--folder", help="where the files go for the while")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.folder) as scratch:
        small, _ = write_synthetic_files(Path(scratch) / "small", record(1 / 24))
        folder, _ = write_synthetic_files(Path(scratch) / "large", record(arguments.days))
        size_mb = sum(path.stat().st_size for path in folder.iterdir()) / 1e6
        peer_s, peer_cpu_s, _, _ = in_own_process(read_with_pandas, folder, small)
        ours_s, ours_cpu_s, memory_mb, _ = in_own_process(analyse, folder, small)
    print(f"{arguments.days:g} days of four channels at 10 Hz, {size_mb:,.0f} MB of CSV")
    print(f"  pandas reads it in {peer_s:.1f} s ({peer_cpu_s:.1f} s of CPU)")
    print(f"  Read and analysed in {ours_s:.1f} s ({ours_cpu_s:.1f} s of CPU), in {memory_mb:.0f} MB (target 500)")
    print(f"  {ours_s / peer_s:.2f} times pandas ({ours_cpu_s / peer_cpu_s:.2f} by CPU; target 3)")
    if arguments.long_days:
        _, _, memory_mb, project_mb = in_own_process(analyse_long, arguments.long_days)
        print(f"{arguments.long_days:g} days: {memory_mb:.0f} MB of memory, and {project_mb:.1f} MB in the project")


if __name__ == "__main__":
    main()
