"""Synthetic files in the layouts that centres use, and the public samples."""

import bz2
import gzip
import random
import zipfile
from concurrent.futures import ThreadPoolExecutor

import eccodes
import netCDF4
import numpy as np
import pytest
import xarray

from shiproute.base.errors import InputError
from shiproute.formats.wave_files import decoder, grib
from shiproute.formats.wave_files.netcdf_names import recognise
from shiproute.formats.wave_files.quantities import Meaning, Quantity
from shiproute.formats.wave_files.reading import looks_like_wave_file, open_waves
from shiproute.waves import forecast_series
from shiproute.waves.forecast_axes import epoch_h
from tests.wave_builders import HOURS, LAT, LON, START, wave_code, write_grib, write_netcdf

PLACES = np.array([41.3, 47.9, 52.2]), np.array([-44.7, -31.1, -25.6]), np.array([0.0, 4.5, 12.0])


def sloping(lat, lon, hours):
    return 3 + 0.03 * lat + 0.02 * np.abs(lon) + 0.01 * hours


def sea_at(files, lat=PLACES[0], lon=PLACES[1], hours=PLACES[2]):
    return open_waves(files).file_sea(np.array(lat), np.array(lon), START, np.array(hours))


def bent_grid():
    row, column = np.mgrid[0:50, 0:70]
    return {"lat": 28 + 0.6 * row + 0.1 * column, "lon": -62 + 0.8 * column - 0.2 * row + 0.001 * row**2}


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"lat": LAT[::-1], "lon": LON % 360, "kind": "NETCDF3_CLASSIC"},
        {"lon": LON[::-1], "hours": HOURS[::-1], "kind": "NETCDF3_64BIT_DATA"},
        {"lon": np.arange(-180, 181, 2), "hours": [0, 12]},
        {"lat": 30 + np.linspace(0, 5.5, 20) ** 2},
        bent_grid() | {"hours": [0, 12]},
    ],
)
def test_netcdf_grids_give_the_values_written(tmp_path, layout):
    path = write_netcdf(tmp_path / "a.nc", **layout, swh=sloping)
    assert sea_at(path).hs_m == pytest.approx(sloping(*PLACES), abs=1e-3)


ROTATED = {"latitudeOfSouthernPoleInDegrees": -45, "longitudeOfSouthernPoleInDegrees": 325}
ROTATED |= {"latitudeOfFirstGridPointInDegrees": 15, "latitudeOfLastGridPointInDegrees": -15}
ROTATED |= {"longitudeOfFirstGridPointInDegrees": 330, "longitudeOfLastGridPointInDegrees": 30}
NORTHWARD = {"jScansPositively": 1, "latitudeOfFirstGridPointInDegrees": 30, "latitudeOfLastGridPointInDegrees": 60}


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"sample": "regular_ll_sfc_grib1"},
        NORTHWARD,
        {"jPointsAreConsecutive": 1},
        {"sample": "rotated_ll_sfc_grib2"} | ROTATED,
        {"sample": "reduced_gg_pl_32_grib2", "typeOfLevel": "surface"},
    ],
)
def test_grib_grids_give_the_values_written(tmp_path, layout):
    path = write_grib(tmp_path / "a.grb", [({"paramId": 140229}, sloping)], **layout)
    assert sea_at(path).hs_m == pytest.approx(sloping(*PLACES), abs=2e-3)


def test_the_layouts_of_other_programs(tmp_path):
    plain = xarray.load_dataset(write_netcdf(tmp_path / "a.nc", hours=[0, 6, 12], swh=sloping))
    plain = plain.set_coords(["latitude", "longitude"])
    steps = plain.assign_coords(step=plain.time - plain.time[0]).swap_dims(time="step").rename(time="valid_time")
    steps = steps.assign_coords(time=((), plain.time.values[0], {"standard_name": "forecast_reference_time"}))
    provisional = [plain.where(plain.time == plain.time[0]), plain.where(plain.time > plain.time[0])]
    in_feet = plain.assign(swh=(plain.swh / 0.3048).assign_attrs(units="ft"))
    layouts = {
        "transposed": plain.transpose("x", "time", "y"),
        "cfgrib": steps,
        "steps": steps.drop_vars("valid_time"),
        "era5": xarray.concat(provisional, "expver"),
        "ensemble": xarray.concat([plain, plain * 2], "number"),
        "depth": in_feet.expand_dims("depth", axis=1),
        "mesh": plain.stack(node=("y", "x")).reset_index("node", drop=True),
    }
    for name, data in layouts.items():
        data.drop_encoding().to_netcdf(path := tmp_path / f"{name}.nc")
        assert sea_at(path).hs_m == pytest.approx(sloping(*PLACES), abs=0.03 if name == "mesh" else 1e-3), name


def test_a_rotated_pole_without_true_positions_agrees_with_proj(tmp_path):
    from pyproj import CRS, Transformer

    pole = {"grid_mapping_name": "rotated_latitude_longitude"}
    pole |= {"grid_north_pole_latitude": 44.0, "grid_north_pole_longitude": 140.0}
    y, x = np.arange(-15, 15, 0.5), np.arange(-20, 20, 0.5)
    lon, lat = Transformer.from_crs(CRS.from_cf(pole), "EPSG:4326", always_xy=True).transform(*np.meshgrid(x, y))
    values = sloping(lat, lon, np.array([0, 12])[:, None, None])
    axes = {"rlat": ("rlat", y, {"standard_name": "grid_latitude"})}
    axes |= {"rlon": ("rlon", x, {"standard_name": "grid_longitude"})}
    axes |= {"time": ("time", [0, 12], {"units": "hours since 2024-01-10"})}
    data = {"hs": (("time", "rlat", "rlon"), values, {"grid_mapping": "pole"}), "pole": ((), 0, pole)}
    xarray.Dataset(data, axes).to_netcdf(tmp_path / "a.nc")
    assert sea_at(tmp_path / "a.nc").hs_m == pytest.approx(sloping(*PLACES), abs=1e-3)


@pytest.mark.parametrize(
    ("axis", "lon"),
    [
        (np.arange(0, 360, 2), [-1, 1, 179, -179]),
        (np.arange(-180, 180, 2), [-1, 1, 179, -179]),
        (np.arange(160, 201, 2), [179, -179]),
        ([-180, -178, -176, 174, 176, 178], [179, -179]),
        ([0, 2, 4, 354, 356, 358], [-1, 1]),
    ],
)
def test_there_is_no_seam_at_0_or_180(tmp_path, axis, lon):
    path = write_netcdf(tmp_path / "a.nc", lon=axis, hours=[0], swh=lambda _, x, t: 4 + np.sin(np.radians(x)))
    assert sea_at(path, 40, lon, 0).hs_m == pytest.approx(4 + np.sin(np.radians(lon)), abs=1e-4)
    assert len(lon) == 4 or np.isnan(sea_at(path, 40, 90, 0).hs_m)


def test_directions_are_interpolated_as_angles_and_turned_if_towards(tmp_path):
    def veering(lat, lon, hours):
        return np.where(hours == 0, 350, 20)

    assert sea_at(write_netcdf(tmp_path / "a.nc", swh=3, mwd=veering), hours=3).direction_from_deg == pytest.approx(
        5, abs=1e-3
    )
    towards = {"mwd": {"standard_name": "sea_surface_wave_to_direction"}}
    path = write_netcdf(tmp_path / "b.nc", attributes=towards, swh=3, mwd=veering)
    assert sea_at(path, hours=3).direction_from_deg == pytest.approx(185)


@pytest.mark.parametrize(
    ("name", "code", "peak_s"), [("VTPK", 34, 10), ("mwp", 15, 11.666), ("t01", 25, 12.957), ("VTM02", 28, 14.077)]
)
def test_each_period_becomes_the_peak_period_of_pierson_moskowitz(tmp_path, name, code, peak_s):
    netcdf = write_netcdf(tmp_path / "a.nc", hours=[0, 12], hs=3, **{name: 10})
    grib = write_grib(tmp_path / "a.grb", [(wave_code(3), 3), (wave_code(code), 10)])
    for path in (netcdf, grib):
        assert sea_at(path).peak_period_s == pytest.approx(peak_s, abs=1e-3)


WW3_T02 = "sea_surface_wind_wave_mean_period_from_variance_spectral_density_second_frequency_moment"


@pytest.mark.parametrize(
    ("name", "attributes", "meaning"),
    [
        ("tp", {"units": "m", "long_name": "Total precipitation"}, None),
        ("hmax", {"units": "m", "long_name": "Maximum individual wave height"}, None),
        ("dir", {"units": "degree", "standard_name": "wind_from_direction"}, None),
        ("hs", {"units": "m", "standard_name": "surface_snow_thickness"}, None),
        ("fp", {"units": "s-1", "standard_name": "sea_surface_wave_peak_frequency"}, Meaning(Quantity.PEAK_PERIOD)),
        ("t02", {"units": "s", "standard_name": WW3_T02}, Meaning(Quantity.ZERO_CROSSING_PERIOD)),
        ("x", {"standard_name": "sea_surface_wind_wave_significant_height"}, Meaning(Quantity.HS, "wind sea")),
        ("VHM0_SW2", {"units": "m"}, Meaning(Quantity.HS, "swell 2")),
        ("thq", {"units": "degree"}, Meaning(Quantity.DIRECTION, towards=True)),
        ("Significant_height_of_combined_wind_waves_and_swell_surface", {"units": "m"}, Meaning(Quantity.HS)),
    ],
)
def test_variable_names(name, attributes, meaning):
    assert recognise(name, attributes) == meaning


def test_the_sea_reaches_just_inshore_of_masked_land(tmp_path):
    path = write_netcdf(tmp_path / "a.nc", swh=lambda lat, lon, t: np.where(lon > -30, np.nan, 5))
    assert sea_at(path, 45, [-31, -29, -10], 0).hs_m == pytest.approx([5, 5, np.nan], nan_ok=True)


def test_the_newest_run_wins_in_whatever_order_and_variables_may_come_apart(tmp_path):
    old = write_grib(tmp_path / "old.grb", [(wave_code(3), 2)], hours=range(0, 49, 3))
    new = write_grib(tmp_path / "new.grb", [(wave_code(3), 5)], hours=(12, 24, 36), issued_h=12)
    periods = write_grib(tmp_path / "tp.grb", [(wave_code(34), 9)], hours=range(0, 49, 3))
    for files in ([old, new, periods], [periods, new, old]):
        sea = sea_at(files, 45, -30, [6, 15, 33, 45])
        assert (sea.hs_m, sea.peak_period_s) == (pytest.approx([2, 5, 5, 2]), pytest.approx(9))
    with pytest.raises(InputError, match=r"tp\.grb: no significant wave height"):
        open_waves(periods)


def test_a_missing_day_is_not_bridged_and_a_finer_grid_lies_on_top(tmp_path):
    days = [write_netcdf(tmp_path / f"{day}.nc", hours=np.arange(24) + 24 * day) for day in (0, 1, 3)]
    assert sea_at(days, 45, -30, [23.5, 60, 80]).hs_m == pytest.approx([4, np.nan, 4], nan_ok=True)
    assert set(open_waves(days[:2]).files.series[0].times.issued_h) == {epoch_h(START)}
    fine = write_netcdf(tmp_path / "fine.nc", lat=np.arange(44, 46, 0.5), lon=np.arange(-31, -29, 0.5), swh=1)
    assert sea_at([fine, *days], 45, [-30, -50], 6).hs_m == pytest.approx([1, 4])


def test_reading_in_parts_gives_what_reading_the_whole_does(tmp_path, monkeypatch):
    def islands(lat, lon, hours):
        return np.where(np.sin(lat / 3) * np.cos(lon / 9) > 0.6, np.nan, sloping(lat, lon, hours))

    paths = [write_netcdf(tmp_path / name, lon=np.arange(0, 360), swh=islands) for name in ("a.nc", "b.nc")]
    track = np.linspace(31, 59, 300), np.linspace(-200, 30, 300), np.linspace(0, 240, 300)
    whole = sea_at(paths[0], *track).hs_m
    monkeypatch.setattr(forecast_series, "_BOX_BYTES", 200_000)
    with ThreadPoolExecutor(3) as threads:
        for found in threads.map(lambda _: sea_at(paths[1], *track).hs_m, range(3)):
            assert found == pytest.approx(whole, nan_ok=True)
    assert max(kept.values.nbytes for kept in open_waves(paths[1]).files.series[0].sea._kept) <= 200_000


def test_packed_files_and_files_with_a_heading(tmp_path):
    content = write_grib(tmp_path / "a.grb", [(wave_code(3), 3)]).read_bytes()
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("data.grib", content)
    for name, data in {
        "a.gz": gzip.compress(content),
        "a.bz2": bz2.compress(content),
        "å ä": b"ZCZC\r\n" + content,
    }.items():
        (tmp_path / name).write_bytes(data)
    for path in tmp_path.glob("[aå]*"):
        assert looks_like_wave_file(path)
        assert sea_at(path).hs_m == pytest.approx(3)


def test_refusals_name_the_file_and_the_cause(tmp_path):
    (tmp_path / "text.grb").write_text("GRIB files could not be sent.")
    whole = write_netcdf(tmp_path / "whole.nc", kind="NETCDF3_CLASSIC").read_bytes()
    (tmp_path / "short.nc").write_bytes(whole[:-4])
    write_grib(tmp_path / "wind.grb", [({"shortName": "10u"}, 3)])
    write_netcdf(tmp_path / "sst.nc", sst=280)
    causes = {"text.grb": "not a GRIB", "short.nc": "cut short", "wind.grb": "only 10u", "sst.nc": "sst"}
    for name, cause in (causes | {"gone.nc": "cannot be read"}).items():
        with pytest.raises(InputError, match=f"{name}: .*{cause}"):
            open_waves(tmp_path / name)
    assert not any(map(looks_like_wave_file, (tmp_path, tmp_path / "text.grb", tmp_path / "gone.nc")))


def test_a_grib_file_cut_short_gives_its_whole_fields_and_a_warning(tmp_path):
    path = write_grib(tmp_path / "a.grb", [(wave_code(3), sloping)])
    path.write_bytes(path.read_bytes()[:-100])
    files = open_waves(path).files
    assert len(files.valid_h) == 2 and "cut short" in files.notes[0]


def test_a_crash_of_the_decoder_is_a_refusal_and_the_next_file_is_read(tmp_path):
    path = write_netcdf(tmp_path / "a.nc", hours=np.arange(2000), lat=[40, 50], lon=[-50, -20], swh=3, mwp=9)
    field = open_waves(path)

    def crash(share):
        decoder._DECODER._process.kill()
        decoder._DECODER._process.wait()

    with pytest.raises(InputError, match=r"a\.nc: .*damaged"):
        field.files.series[0].sea.look_up(np.zeros((3, 1)), checkpoint=crash)
    assert sea_at(path, 45, -30, 0).hs_m == pytest.approx(3)


@pytest.mark.parametrize("kind", ["grib", "NETCDF3_CLASSIC", "NETCDF4"])
def test_altered_files_give_a_result_or_a_refusal_and_print_nothing(tmp_path, kind, capfd):
    path, chance = tmp_path / "a", random.Random(1)
    if kind == "grib":
        content = write_grib(path, [(wave_code(3), sloping)]).read_bytes()
    else:
        content = write_netcdf(path, hours=[0, 12], kind=kind).read_bytes()
    for number in range(5):
        altered = bytearray(content[: chance.randrange(len(content))] if number < 1 else content)
        for _ in range(4):
            altered[chance.randrange(min(len(altered), 400))] = chance.randrange(256)
        (path := tmp_path / f"{number}.bin").write_bytes(altered)
        try:
            law = open_waves(path).at(PLACES[0], PLACES[1], START, PLACES[2])
        except InputError as error:
            assert path.name in str(error)
        else:
            assert np.isfinite(law.ln_hs_mean + law.ln_hs_std + law.peak_period_s).all()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "highest_m"),
    [("Atlantic.wave.grb", 4.2), ("aifs-single-wave.grib2", 11.7), ("reduced_latlon_surface.grib2", 12.6)],
)
def test_the_samples_have_their_known_highest_waves(shared_data, name, highest_m):
    field = open_waves(shared_data / "forecast" / name)
    area, hours = field.files.series[0].area, field.files.valid_h - field.files.valid_h[0]
    sea = field.file_sea(area.lat[:, None], area.lon, field.files.start, hours[:, None, None])
    assert np.nanmax(sea.hs_m) == pytest.approx(highest_m, abs=0.05)


def test_the_samples_agree_with_their_libraries_own_look_ups(shared_data):
    path = shared_data / "forecast" / "gfswave.t18z.atlocn.0p16.f001.grib2"
    field, nearest = open_waves(path), {}
    with path.open("rb") as file:
        while message := eccodes.codes_grib_new_from_file(file):
            nearest[eccodes.codes_get(message, "shortName")] = eccodes.codes_grib_find_nearest(message, 30, 295)[
                0
            ].value
            eccodes.codes_release(message)
    sea = field.file_sea(30, -65, field.files.start, 0)
    expected = [nearest[name] for name in ("swh", "perpw", "dirpw")]
    assert [sea.hs_m, sea.peak_period_s, sea.direction_from_deg] == pytest.approx(expected, rel=1e-3)
    with netCDF4.Dataset(path := shared_data / "forecast" / "finney_wave_data.nc") as data:
        field = open_waves(path)
        sea = field.file_sea(data["latitude"][9], data["longitude"][4], field.files.start, 600)
        assert [sea.hs_m, sea.direction_from_deg] == pytest.approx([data[name][100, 9, 4] for name in ("swh", "mwd")])


def test_norways_waves_come_from_the_sea(shared_data):
    field = open_waves(shared_data / "forecast" / "west_norway_wave.grb")
    from_deg = field.file_sea(60, 4.8, field.files.start, np.arange(73)).direction_from_deg
    assert np.mean(np.sin(np.radians(from_deg))) < -0.3


def test_a_file_of_wind_beside_the_waves_is_passed_over_with_a_note(tmp_path):
    wind, waves = write_netcdf(tmp_path / "oper.nc", u10=12), write_netcdf(tmp_path / "wave.nc", swh=4)
    assert open_waves([wind, waves]).files.notes == ("There are no waves in oper.nc.",)
    assert sea_at([wind, waves]).hs_m == pytest.approx(4)
    with pytest.raises(InputError, match="u10"):
        open_waves(wind)


def test_the_wind_seas_direction_stands_in_but_not_its_period(tmp_path):
    fields = [(wave_code(3), 4), (wave_code(4), 250), (wave_code(6), 3)]
    sea = sea_at(write_grib(tmp_path / "by mail.grb", fields))
    assert sea.direction_from_deg == pytest.approx(250) and np.isnan(sea.peak_period_s).all()


def test_era5_is_known_for_a_hindcast_in_both_layouts(tmp_path):
    new = write_netcdf(tmp_path / "new.nc", attributes={"swh": {"GRIB_dataType": "an"}})
    with netCDF4.Dataset(old := write_netcdf(tmp_path / "old.nc"), "a") as data:
        data.history = "grib_to_netcdf -S param -o adaptor.mars.internal-1.nc"
    plain = write_netcdf(tmp_path / "plain.nc")
    assert [open_waves(each).files.seems_hindcast for each in (new, old, plain)] == [True, True, False]


def test_kept_parts_of_a_grib_field_equal_the_field(tmp_path, monkeypatch):
    monkeypatch.setattr(grib, "_KEPT_POINTS", 60)
    file = grib.GribFile(*[write_grib(tmp_path / "a.grib2", [(wave_code(3), sloping)])] * 2)
    places = file.survey(lambda _: None).variables[0].places
    whole, rng = file.fields("", places, ()).reshape(3, 16, 31), random.Random(0)
    for _ in range(100):
        row, column = rng.randrange(14), rng.randrange(28)
        window = slice(row, row + rng.randint(1, 3)), slice(column, column + rng.randint(1, 4))
        assert np.array_equal(file.fields("", places, window), whole[:, *window].reshape(3, -1))
    file.close()
