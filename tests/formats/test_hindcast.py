"""The same waves give the same atlas, however they are filed and wherever they are fitted."""

import json
import multiprocessing
import socket

import eccodes
import numpy as np
import pytest
import xarray as xr
from distributed import LocalCluster

from shiproute.base.errors import InputError
from shiproute.cli.main import main
from shiproute.formats.atlas_file import open_atlas
from shiproute.formats.hindcast.fitting import fit_climate
from shiproute.waves.atlas_archive import read_arrays
from shiproute.waves.own_climate import runners
from tools.atlas.simulation import SyntheticSea

SEA = SyntheticSea(step_h=12)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """A year in one file, beside its atlas."""
    path = SEA.write(tmp_path_factory.mktemp("plain") / "waves.nc", "2000", "2001")
    fit_climate(path, path.with_suffix(".npz"))
    return path


@pytest.fixture
def waves(plain):
    return xr.load_dataset(plain)


def fit(folder, *datasets, **options):
    for number, dataset in enumerate(datasets):
        dataset.to_netcdf(folder / f"part{number}.nc")
    return fit_climate(folder, folder / "mine.npz", **options)


def assert_same_atlas(path, plain):
    found, expected = read_arrays(path), read_arrays(plain.with_suffix(".npz"))
    for name in ("frame", "years", "height", "sea", "storms"):
        assert found[name] == pytest.approx(expected[name], rel=3e-3, abs=1e-3, nan_ok=True), name


def test_a_file_gives_the_parameters_that_made_it(plain):
    climate = open_atlas(plain.with_suffix(".npz")).sample(45, -37.5, np.arange(365))
    assert (climate.ln_hs_mean.mean(), climate.tz_mean_s.mean()) == pytest.approx((1.2, 8.5), rel=0.04)
    assert np.median(climate.direction_from_deg) == pytest.approx(340, abs=4)
    assert (climate.drift_east_kmh[0], climate.drift_north_kmh[0]) == pytest.approx(SEA.drift_kmh, abs=4)


def as_era5(waves):
    waves = waves.rename(VHM0="swh", VTM02="mp2", VMDR="mwd", time="valid_time").isel(latitude=slice(None, None, -1))
    return [waves.assign_coords(longitude=waves.longitude.copy(data=waves.longitude % 360))]


def as_wavewatch(waves):
    waves = waves.rename(VHM0="hs", VTM02="t02", VMDR="dir")
    waves.hs.encoding.update(dtype="int16", scale_factor=0.002, _FillValue=-32767)
    return [waves[[name]] for name in waves]


def overlapping(waves):
    return [waves.isel(time=part) for part in (slice(400, None), slice(0, 77), slice(50, 410))]


def transposed(waves):
    return [waves.transpose("longitude", "time", "latitude")]


@pytest.mark.parametrize("filed", [as_era5, as_wavewatch, overlapping, transposed])
def test_the_way_of_filing_changes_nothing(tmp_path, plain, waves, filed):
    fit(tmp_path, *filed(waves))
    assert_same_atlas(tmp_path / "mine.npz", plain)


def test_grib_gives_what_netcdf_gives(tmp_path, plain, waves):
    message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    grid = {"Ni": SEA.columns, "Nj": SEA.rows, "discipline": 10, "parameterCategory": 0, "bitsPerValue": 20}
    for which, lat, lon in (("First", SEA.lat[-1], SEA.lon[0]), ("Last", SEA.lat[0], SEA.lon[-1])):
        grid |= {f"latitudeOf{which}GridPointInDegrees": lat, f"longitudeOf{which}GridPointInDegrees": lon % 360}
    for key, value in (grid | {f"{axis}DirectionIncrementInDegrees": SEA.step_deg for axis in "ij"}).items():
        eccodes.codes_set(message, key, value)
    with (tmp_path / "waves.grib2").open("wb") as file:
        for index, time in enumerate(waves.time.values.astype("datetime64[s]").tolist()):
            eccodes.codes_set(message, "dataDate", int(f"{time:%Y%m%d}"))
            eccodes.codes_set(message, "dataTime", 100 * time.hour)
            for name, number in (("VHM0", 3), ("VTM02", 28), ("VMDR", 14)):
                eccodes.codes_set(message, "parameterNumber", number)
                eccodes.codes_set_values(message, waves[name].values[index, ::-1].ravel().astype(float))
                eccodes.codes_write(message, file)
    eccodes.codes_release(message)
    fit(tmp_path)
    assert_same_atlas(tmp_path / "mine.npz", plain)


@pytest.mark.parametrize(
    ("west_deg", "stored"), [(172.5, lambda lon: (lon + 180) % 360 - 180), (-6, lambda lon: lon % 360)]
)
def test_an_area_may_cross_the_end_of_the_longitudes(tmp_path, plain, waves, west_deg, stored):
    moved = waves.longitude.copy(data=stored(SEA.lon - SEA.west_deg + west_deg))
    fit(tmp_path, waves.assign_coords(longitude=moved).sortby("longitude"))
    found, expected = open_atlas(tmp_path / "mine.npz"), open_atlas(plain.with_suffix(".npz"))
    assert found.own.grid.west_deg == west_deg
    assert found.median_hs_m(45, moved, 9) == pytest.approx(expected.median_hs_m(45, SEA.lon, 9), rel=0.003)


def test_a_peak_period_becomes_tz_and_the_report_says_so(tmp_path, waves):
    report = fit(tmp_path, waves.rename(VTM02="VTPK"))
    assert 0.7 < report.parameter("tz_mean").median / SEA.tz_s < 0.8
    assert "peak period" in " ".join(report.warnings)


def test_hourly_data_and_a_fine_grid_are_thinned(tmp_path):
    SyntheticSea(step_h=1).write(tmp_path / "hourly.nc", "2000-01", "2000-04")
    report = fit(tmp_path, spacing_deg=3)
    assert (report.time_step_h, report.days, report.sea_nodes) == (3, 91, 5 * 6)


def test_files_that_do_not_belong_together_are_refused(tmp_path, waves):
    with pytest.raises(InputError, match=r"part1\.nc.*grid.*part0\.nc"):
        fit(tmp_path, waves.isel(time=slice(9)), waves.isel(time=slice(9, None), latitude=slice(4)))
    with pytest.raises(InputError, match="wave height"):
        fit(tmp_path, waves[["VMDR"]], waves[["VTM02"]])
    assert not (tmp_path / "mine.npz").exists()


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_64BIT"])
def test_a_cut_file_is_refused(tmp_path, waves, form):
    waves.to_netcdf(path := tmp_path / "cut.nc", format=form)
    path.write_bytes(path.read_bytes()[:400_000])
    with pytest.raises(InputError, match=r"cut\.nc"):
        fit(tmp_path)


@pytest.mark.parametrize(("out", "message"), [("waves.nc", "must end in"), ("nowhere/mine.npz", "no such folder")])
def test_an_atlas_that_cannot_be_written_is_refused_first(plain, out, message):
    with pytest.raises(InputError, match=message):
        fit_climate(plain, plain.parent / out)


@pytest.mark.parametrize("with_dask", [True, False])
def test_local_processes_give_the_same_file(tmp_path, plain, monkeypatch, with_dask):
    if not with_dask:
        monkeypatch.setattr(runners, "find_spec", lambda name: None)
        with pytest.raises(InputError, match=r"shiproute\[fit\]"):
            fit_climate(plain, tmp_path / "mine.npz", scheduler="tcp://127.0.0.1:0")
    fit_climate(plain, tmp_path / "mine.npz", workers=2)
    assert (tmp_path / "mine.npz").read_bytes() == plain.with_suffix(".npz").read_bytes()


def test_a_fit_on_local_processes_can_be_cancelled(tmp_path, plain):
    def cancel(share_done):
        if multiprocessing.active_children():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fit_climate(plain, tmp_path / "mine.npz", workers=2, checkpoint=cancel)
    assert not multiprocessing.active_children() and not (tmp_path / "mine.npz").exists()


def test_a_cluster_gives_the_same_file(tmp_path, plain, monkeypatch):
    loopback = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    quiet = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback, **quiet) as cluster:
        monkeypatch.chdir(plain.parent)
        arguments = ["climate", "fit", plain.name, "--out", str(tmp_path / "mine.npz")]
        assert main([*arguments, "--scheduler", cluster.scheduler_address]) == 0
        with cluster.get_client() as client:
            # A lambda travels whole. A named function would have each worker import this module and all it uses.
            counts = list(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
    assert len(counts) == 2 and min(counts) > 0 and sum(counts) >= 24
    assert (tmp_path / "mine.npz").read_bytes() == plain.with_suffix(".npz").read_bytes()


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, plain, monkeypatch):
    monkeypatch.setattr(runners, "_CONNECT_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            fit_climate(plain, tmp_path / "mine.npz", scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


@pytest.mark.parametrize("address", ["", "my cluster", "tcp://:8786"])
def test_an_address_needs_a_host_and_a_port(address):
    with pytest.raises(InputError, match="HOST:PORT"):
        runners.require_address(address)


def test_a_real_season_of_ecmwf_waves(shared_data, tmp_path, capsys):
    path, out = shared_data / "forecast" / "finney_wave_data.nc", tmp_path / "pacific.npz"
    assert main(["climate", "fit", str(path), "--out", str(out), "--json"]) == 0
    found = {each["name"]: each for each in json.loads(capsys.readouterr().out)["parameters"]}
    assert found["trend"]["median"] is None and "10 years" in found["trend"]["reason"]
    assert found["hs_median"]["fitted_share"] > 0.95 and 300 < found["storm_size"]["median"] < 1500
    point = xr.load_dataset(path).isel(latitude=15, longitude=9)
    days = point.time.dt.dayofyear.values - 0.5
    climate = open_atlas(out).sample(float(point.latitude), float(point.longitude), days)
    assert np.exp(climate.ln_hs_mean + climate.ln_hs_std**2 / 2).mean() == pytest.approx(point.swh.mean().item(), 0.02)
