"""Reading, screening and counting a synthetic CSV of four channels at 10 Hz, against pandas.read_csv."""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from shiproute.formats.records.reading import open_record
from shiproute.monitoring.record_count import count_record
from shiproute.monitoring.record_index import read_span
from shiproute.monitoring.screening import Screening

ROWS_AN_HOUR = 36_000


def write_record(path: Path, hours: int) -> None:
    time_s = np.arange(ROWS_AN_HOUR) / 10
    values = 40 * np.sin(np.outer(time_s, [0.6, 0.7, 0.8, 0.9])) + np.random.default_rng(0).normal(
        0, 0.5, (len(time_s), 4)
    )
    hour = "".join(
        f"HOUR:{second // 60:02.0f}:{second % 60:06.3f}Z,{','.join(f'{value:.3f}' for value in row)}\n"
        for second, row in zip(time_s, values, strict=True)
    )
    with path.open("w") as file:
        file.write("time," + ",".join(f"gauge {number} [MPa]" for number in range(1, 5)) + "\n")
        for number in range(hours):
            file.write(hour.replace("HOUR", str(np.datetime64("2024-01-01T00") + number)))


def cpu_s(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=int, default=72)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "record.csv")
        write_record(path, 1)
        count_record(open_record(path))  # Loads the compiled code.
        write_record(path, parser.parse_args().hours)
        pandas_s = cpu_s(lambda: pd.read_csv(path))
        print(f"{path.stat().st_size / 1e6:,.0f} MB. pandas.read_csv, which leaves the times as text: {pandas_s:.2f} s")
        record = open_record(path)
        screening = Screening(record)
        for name, work in (
            ("Read, times included", lambda: sum(1 for _ in open_record(path).chunks())),
            ("Read and screened", lambda: sum(1 for _ in screening.chunks())),
            ("Read, screened and counted", lambda: count_record(record)),
        ):
            ours_s = cpu_s(work)
            print(f"  {name}: {ours_s:.2f} s, {ours_s / pandas_s:.2f} times pandas")
        middle_s = (screening.quality.start_s + screening.quality.end_s) / 2
        span_s = cpu_s(lambda: read_span(record, screening.index, middle_s, middle_s + 60))
        print(f"  One minute from the middle, read again: {1000 * span_s:.0f} ms")


if __name__ == "__main__":
    main()
