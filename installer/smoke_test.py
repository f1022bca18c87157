"""Use a built or installed shiproute from outside: every workspace, command and reader that has a library of its own.

Run it with the Python of the build's environment, whose libraries write the small synthetic files that it needs.
"""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from tests.builders import synthetic_rao, write_hydrostar
from tests.wave_builders import START, wave_code, write_grib, write_netcdf

WORKSPACES = ("plan", "compare", "ship", "measurements", "lifetime")
VOYAGE = f"route.csv --ship 2800teu --depart {START:%Y-%m-%d}"
_PATIENCE_S = 300
_WINDOW_S = 20


class SmokeError(Exception):
    pass


def expect(holds: object, fault: str) -> None:
    if not holds:
        raise SmokeError(fault)


class Program:
    def __init__(self, path: Path, folder: Path) -> None:
        self.path, self.folder = path, folder
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        self.environment["SHIPROUTE_HOME"] = str(folder / "state")

    def run(self, line: str, status: int = 0, within: str = "", **variables: str) -> str:
        done = subprocess.run(
            [self.path, *shlex.split(line)],
            cwd=self.folder / within,
            env=self.environment | variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=_PATIENCE_S,
        )
        troubled = done.returncode != status or "Traceback" in done.stderr or "Warning:" in done.stderr
        expect(not troubled, f"`{line}` ended with {done.returncode}:\n{done.stderr}")
        return done.stderr if status else done.stdout

    def made(self, name: str, start: bytes, least_bytes: int = 1000) -> None:
        content = (self.folder / name).read_bytes()
        expect(content.startswith(start) and len(content) >= least_bytes, f"{name} is empty or of another kind")


def voyages(program: Program) -> None:
    program.run('route --from "Le Havre" --to Halifax --out halifax.rtz')
    program.run("route halifax.rtz --out halifax.gpx")
    program.run("compare halifax.rtz halifax.gpx --ship 4400teu --depart 2027-01-15 --speed-loss --model spectral")
    program.run(f"sweep {VOYAGE} --paths 200")
    write_hydrostar(program.folder / "bending.rao", synthetic_rao())
    program.run("rao bending.rao --hs 5 --tz 9 --heading 180")
    program.run("ship 4400teu --out ship.toml")
    program.run("sea-state ship.toml --hs 4 --tz 7 --heading 150")
    expect("Halifax" in program.run("ports halifax"), "Halifax was not found")
    expect("absent.rtz" in program.run("route absent.rtz", status=2), "a missing file was not named")


def kernels_are_kept(program: Program) -> None:
    program.run(f"assess {VOYAGE}")
    (program.folder / "elsewhere").mkdir(exist_ok=True)
    said = program.run(f"assess ../{VOYAGE}", within="elsewhere", NUMBA_DEBUG_CACHE="1")
    expect("data loaded" in said and "data saved" not in said, f"the second start compiled again:\n{said}")


def wave_files(program: Program) -> None:
    def hs_m(lat: np.ndarray, lon: np.ndarray, hours: np.ndarray) -> np.ndarray:
        return 4.25 + (lat - 46) / 10

    files = [write_netcdf(program.folder / "waves.nc", swh=hs_m)]
    for packing in ("simple", "jpeg", "ccsds"):  # The last two have libraries of their own.
        keys = wave_code(3, packingType=f"grid_{packing}")
        files.append(write_grib(program.folder / f"{packing}.grib2", [(keys, hs_m)], hours=range(0, 97, 12)))
    for file in files:
        expect("4.25" in program.run(f"waves {file.name} --lat 46 --lon -40"), f"{file.name} was misread")
    program.run(f"assess {VOYAGE} --waves simple.grib2")
    (program.folder / "cut.grib2").write_bytes(files[1].read_bytes()[:200])
    expect("cut.grib2" in program.run("waves cut.grib2", status=2), "a damaged file was not named")


def optimisation(program: Program) -> None:
    program.run(f"optimise {VOYAGE} --out best.rtz")
    program.made("best.rtz", b"<?xml", 300)


def records(program: Program) -> None:
    import h5py
    import xlsxwriter
    from nptdms import ChannelObject, TdmsWriter

    stress = np.random.default_rng(0).normal(0, 30, 2000).round(2)
    np.savetxt(program.folder / "record.csv", stress, "%.2f", header="deck", comments="", encoding="utf-16")
    with h5py.File(program.folder / "record.h5", "w") as file:
        file.create_dataset("deck", data=stress, compression="gzip")
    with TdmsWriter(program.folder / "record.tdms") as writer:
        writer.write_segment([ChannelObject("Hull", "deck", stress)])
    with xlsxwriter.Workbook(program.folder / "record.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["deck", *stress])
    kinds = ("csv", "h5", "tdms", "xlsx")
    for kind in kinds:
        program.run(f"rainflow record.{kind} --rate 10 --cycles cycles-{kind}.csv")
    cycles = {(program.folder / f"cycles-{kind}.csv").read_bytes() for kind in kinds}
    expect(len(cycles) == 1, "one record gave different cycles in different formats")


def measurement(program: Program) -> None:
    program.run("measure --write-example trial")
    record, log = '"trial/Synthetic example record"', '"trial/Synthetic example log.csv"'
    program.run(f"measure {record} --log {log} --ship 2800teu --save trial.shiproute --report campaign.pdf")
    program.made("campaign.pdf", b"%PDF", 20_000)
    program.run(f"extremes {record} --column midship")


def lifetime(program: Program) -> None:
    damages = "voyage,pseudo_damage\nA,1.0e9\nB,2.5e9\nC,1.5e9\nD,3.0e9\n"
    (program.folder / "voyages.csv").write_text(damages, encoding="utf-8")
    program.run("lifetime --measured voyages.csv --period-years 0.5")
    program.run("long-term --ship 2800teu")


def climate_fit(program: Program) -> None:
    lat, lon, hours = np.arange(40, 51.0, 2), np.arange(-45, -30.0, 2), np.arange(0, 24 * 90.0, 6)
    hs_m = 3 * np.exp(np.random.default_rng(0).normal(0, 0.3, (len(hours), len(lat), len(lon))))
    write_netcdf(program.folder / "hindcast.nc", lat, lon, hours, swh=lambda *_: hs_m)
    program.run("climate fit hindcast.nc --out own.npz --workers 2")
    expect(json.loads(program.run("climate at --lat 45 --lon -38 --atlas own.npz --json")), "the atlas is empty")


def reports(program: Program) -> None:
    for name, start in (("voyage.pdf", b"%PDF"), ("voyage.xlsx", b"PK")):
        program.run(f"assess {VOYAGE} --report {name}")
        program.made(name, start, 5000)
    expect(b"/FontFile" in (program.folder / "voyage.pdf").read_bytes(), "the PDF has no font")


def workspaces(program: Program) -> None:
    for name in WORKSPACES:
        program.run(f"gui --workspace {name} --screenshot {name}.png")
        program.made(f"{name}.png", b"\x89PNG", 30_000)


def window(program: Program) -> None:
    """Start it as the menu does. A refusal would wait in a dialog, and so never write the picture."""
    launcher = Program(program.path.with_stem("shiproute-window"), program.folder)
    # Today's forecast, or the window would stop to ask about the departure.
    issued_h = 24 * (datetime.now(UTC) - START).days
    write_grib(program.folder / "today.grib2", [(wave_code(3), 4)], range(issued_h, issued_h + 241, 24), issued_h)
    launcher.run("route.csv --screenshot launched.png")
    program.made("launched.png", b"\x89PNG", 30_000)
    with subprocess.Popen([launcher.path, "today.grib2"], cwd=program.folder, env=program.environment) as process:
        time.sleep(_WINDOW_S)
        status = process.poll()
        process.kill()
    expect(status is None, f"the window closed by itself, with {status}")
    log = program.folder / "state" / "errors.log"
    expect(not log.exists(), log.read_text(encoding="utf-8") if log.exists() else "")


_COMMANDS = (voyages, kernels_are_kept, wave_files, optimisation, records, measurement, lifetime, climate_fit, reports)
STEPS: dict[str, Callable[[Program], None]] = {step.__name__: step for step in (*_COMMANDS, workspaces, window)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the shiproute command to test")
    parser.add_argument("--only", nargs="+", choices=STEPS, default=list(STEPS), help="the steps to run")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="copy the pictures and reports here")
    arguments = parser.parse_args()
    failed = 0
    with tempfile.TemporaryDirectory(prefix="shiproute smoke ", ignore_cleanup_errors=True) as folder:
        program = Program(Path(shutil.which(arguments.program) or arguments.program).absolute(), Path(folder))
        (program.folder / "route.csv").write_text("name,lat,lon\nEast,48,-20\nWest,44,-48\n", encoding="utf-8")
        for name in arguments.only:
            start, outcome = time.monotonic(), "ok"
            try:
                STEPS[name](program)
            except (SmokeError, OSError, ValueError, subprocess.TimeoutExpired) as error:
                failed, outcome = failed + 1, f"FAILED: {error}"
            print(f"{name:18}{time.monotonic() - start:4.0f} s  {outcome}", flush=True)
        if arguments.keep:
            arguments.keep.mkdir(parents=True, exist_ok=True)
            for path in (*program.folder.glob("*.png"), *program.folder.glob("*.pdf")):
                shutil.copyfile(path, arguments.keep / path.name)
    print(f"{len(arguments.only) - failed} passed, {failed} failed")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
