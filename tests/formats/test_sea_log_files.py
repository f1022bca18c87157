import gzip
from datetime import UTC, date, datetime, time

import numpy as np
import pytest
from numpy.testing import assert_allclose

from shiproute.base.errors import InputError
from shiproute.formats.sea_log import looks_like_sea_log, read_sea_log, write_sea_log
from shiproute.monitoring.sea_log import SeaLog
from tests.formats.sheets import spoilt, write_workbook

NAN = np.nan
NOON = datetime(2024, 1, 14, 12, tzinfo=UTC)
NOON_REPORTS = """Noon reports, MV Example (synthetic)

Date;Time;Position;;Wind;;Sea;;Swell;;;Course;Avg speed;Condition;Voy
;;Lat;Lon;Dir;Force;Height;Dir;Height;Period;Dir;;;;
14.01.2024;1200;49°42.0'N;006°30.0'W;W;6;3 m;WSW;4,0;11;NW;270;17,5;Laden;12W
15.01.2024;1200;49°54.0'N;017°18.0'W;W;8;3-5;W by N;3,0;12;var;268;16,2;laden.;
Average;;;;;;3,5;;;;;;16,9
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="log.csv"):
        (path := tmp_path / name).write_text(text, encoding="utf-8")
        log = read_sea_log(path)
        assert looks_like_sea_log(path) == log.has("hs_m")
        return log

    return read_text


def test_noon_reports_with_grouped_titles_words_and_two_wave_systems(read):
    log = read(NOON_REPORTS)
    assert log.time(0) == NOON
    assert_allclose([log.lat, log.lon], [[49.7, 49.9], [-6.5, -17.3]])
    assert_allclose([log.hs_m, log.period_s, log.waves_from_deg], [[5, 5], [11, 12], [315, 281.25]])
    assert_allclose([log.speed_kn, log.course_deg], [[17.5, 16.2], [270, 268]])
    assert (log.loading, log.voyage) == (("Laden", "Laden"), ("12W", "12W"))
    assert "taken as the peak period" in log.warnings[0]
    assert 'Not used: "Wind Dir", "Wind Force"' in log.notes


def test_a_buoy_file_with_its_marks_for_missing_values(read):
    log = read(
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES\n"
        "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa\n"
        "2024 01 14 12 00 250  9.0 11.0  2.50  9.09  6.10  99 1001.0\n"
        "2024 01 14 12 30 250  9.0 11.0 99.00 99.00 99.00 999 1001.0\n"
        "2024 01 14 13 00 250  9.0 11.0  2.70    MM  6.30 110 1001.0\n"
    )
    assert (log.time(0), log.interval_h, log.period_kind, log.warnings) == (NOON, 0.5, "tp", ())
    assert_allclose([log.hs_m, log.period_s, log.waves_from_deg], [[2.5, NAN, 2.7], [9.09, NAN, NAN], [99, NAN, 110]])


@pytest.mark.parametrize(
    ("title", "cell", "column", "value"),
    [
        *((title, "2.5", "hs_m", 2.5) for title in ("Hs", "H_s [m]", "Hm0", "VHM0", "swh", "SigWaveHeight", "Hsig")),
        *((title, "2.5", "hs_m", 2.5) for title in ("WAVEHEIGHT", "Sig. wave ht (m)", "Waves (m)", "Radar Hs", "H1/3")),
        ("sea_surface_wave_significant_height", "2.5", "hs_m", 2.5),
        ("Significant height of combined wind waves and swell", "2.5", "hs_m", 2.5),
        ("Wave height (ft)", "10", "hs_m", 3.048),
        ("Wave height in cm", "250", "hs_m", 2.5),
        ("Sea state", "5 (rough)", "hs_m", 3.25),
        ("Hs,Hmax,Wind speed,Wind direction", "2,4,30,90", "hs_m", 2),
        ("Hs,Wind speed,Current speed,Wind direction", "2,30,1,90", "speed_kn", NAN),
        ("Hs,Wind (kn),Wind direction", "2,30,90", "waves_from_deg", NAN),
        ("Hs,Speed (m/s)", "2,9", "speed_kn", 17.4946),
        ("Hs,speed_ms", "2,9", "speed_kn", 17.4946),
        ("Hs,SOG,STW", "2,18,17", "speed_kn", 17),
        ("Hs,Wave direction (going to)", "2,90", "waves_from_deg", 270),
        ("Hs,Wave direction (rel. to true north)", "2,90", "waves_from_deg", 90),
        ("Hs,sea_surface_wave_to_direction", "2,90", "waves_from_deg", 270),
        ("Hs,Mean wave direction", "2,south-westerly", "waves_from_deg", 225),
        ("Hs,wave_dir_rad", "2,3.14159", "waves_from_deg", 180),
        ("Hs,from_deg", "2,-999", "waves_from_deg", NAN),
        ("Hs,Relative wave direction (0 = head sea)", "2,30", "heading_deg", 150),
        ("Hs,Wave heading (following sea: 0)", "2,30", "heading_deg", 30),
        ("Hs,Relative wave bearing", "2,-90", "heading_deg", 270),
        ("Hs,Heading", "2,port bow", "heading_deg", 225),
        ("Hs,heading_deg", "2,150", "heading_deg", 150),
        ("Hs,Heading,Wave direction", "2,150,20", "course_deg", 150),
        ("Hs,Heading,COG", "2,150,155", "course_deg", 150),
        ("Hs,Heading,COG", "2,150,270", "heading_deg", 150),
        ("Hs,Lat,Lon", "2,-999,-999", "lat", NAN),
        ("Position", "49°42.0'N 006°30.0'W", "lon", -6.5),
    ],
)
def test_titles_and_units_as_people_write_them(read, title, cell, column, value):
    assert_allclose(getattr(read(f"time,{title}\n2024-01-14 12:00,{cell}\n"), column), [value], rtol=1e-5)


@pytest.mark.parametrize(
    ("title", "kind"),
    [
        *((title, "tp") for title in ("Tp", "T_p (s)", "Peak wave period", "VTPK", "Wave period (Tp)")),
        *((title, "tz") for title in ("tz_s", "Tm02", "Zero-crossing period", "Mean zero up-crossing period [s]")),
        *((title, "t01") for title in ("T01", "Tm01", "Mean wave period")),
        *((title, "t0m1") for title in ("T0m1", "Tm-10", "Te", "mwp", "Energy period")),
    ],
)
def test_the_kind_of_period_comes_from_its_title(read, title, kind):
    log = read(f"time,Hs,{title}\n2024-01-14 12:00,2,9\n")
    assert (log.period_kind, log.period_s[0], log.warnings) == (kind, 9, ())


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Timestamp", "2024-01-14T13:00+01:00"),
        ("Date/Time (UTC)", "14 Jan 2024 12:00"),
        ("UTC", "202401141200"),
        ("time", "1705233600"),
        ("time (UTC+1)", "2024-01-14 13:00"),
        ("Time (LT),Time (UTC)", "2024-01-14 09:00,2024-01-14 12:00"),
        ("Date,Time", "1/14/2024,12:00 PM"),
        ("Date,Hour", "2024-01-14,12"),
        ("Date,Time", "2024-01-14 00:00:00,1200Z"),
        ("Date,Local time,ZD", "2024-01-14,09:00,+3"),
        ("Date,Local time,UTC offset", "2024-01-14,17:30,+05:30"),
        ("Year,Month,Day,Hour", "2024,1,14,12"),
        ("Day,Date,Time", "Sun,14-Jan-24,12:00"),
    ],
)
def test_times_as_people_write_them(read, titles, cells):
    log = read(f"{titles},Hs\n{cells},2\n")
    assert (log.time(0), log.warnings) == (NOON, ())


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("date,Hs\n2024-01-14,2\n", "12:00 UTC"),
        ("Local time,Lat,Lon,Hs\n2024-01-14 09:00,45,-46,2\n", "nautical zone"),
        ("time,Hs,Wave heading\n2024-01-14 12:00,2,30\n", "180° for head sea"),
        ("time,Swell height\n2024-01-14 12:00,2\n", "lacks the wind sea"),
        ("time,Wave height,Swell height\n2024-01-14 12:00,2,1\n", "taken as the whole sea"),
        ("time,Hs\n2024-01-14 13:00,3\n2024-01-14 12:00,2\n2024-01-14 13:00,3\n", "line 4 has the time of line 2"),
        ("time,Hs,Tp\n2024-01-14 12:00,2,9\n,3,9\n", "line 3 has no time"),
    ],
)
def test_whatever_is_assumed_or_left_out_is_told(read, text, warning):
    log = read(text)
    assert log.time(0) == NOON
    assert warning in log.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,Hs\n2024-01-14 12:00,250\n", 'line 2, column "Hs": 250 m lies outside'),
        ("time,Hs\n2024-01-14 12:00,2,5\n", "line 2: 3 cells stand under 2 titles"),
        ("time,Hs\n01/02/2024 12:00,2\n", "line 2: .* could be 1 February or 2 January"),
        ("date,time,Hs\n45305,12:00,2\n", "line 2: .* day count"),
        ("time,Hs,Hs\n2024-01-14 12:00,2,3\n", "two columns are titled"),
        ("time Hs Tp\n2024-01-14T12:00 2 9\n2024-01-14T13:00 9\n", "line 3: 2 cells stand under 3"),
        ("date,Hs\n" + "".join(f"2024-01-14,{hs}\n" for hs in range(6)), "time of day missing"),
        ("Hs,Tp\n2,9\n", "no log of sea states"),
    ],
)
def test_a_doubtful_file_is_refused_by_its_line(read, text, message):
    with pytest.raises(InputError, match=f"log.csv.*{message}"):
        read(text)


def test_sheets_of_a_workbook_are_joined(tmp_path):
    titles = ["Date", "Time", "Hs (m)"]
    path = write_workbook(
        tmp_path / "log.xlsx",
        Notes=[["Synthetic"]],
        Feb=[titles, [date(2024, 2, 1), time(0), 3]],
        Jan=[["January"], titles, [date(2024, 1, 14), time(12), 2.5], [None, time(18), 2.75]],
    )
    log = read_sea_log(path)
    assert looks_like_sea_log(path)
    assert (log.time(0), log.time(1).hour, log.hs_m.tolist()) == (NOON, 18, [2.5, 2.75, 3])


@pytest.mark.parametrize(
    "text",
    [
        "time,HS1 stress (MPa),Hs\n" + "".join(f"2024-01-14 12:00:00.{i},{i},2\n" for i in range(9)),
        "time,HS (MPa)\n2024-01-14 12:00,20\n",
        "time,Hs\n0.0,2\n0.1,2\n",
        "name,lat,lon,eta\nA,50,0,2024-01-14 12:00\n",
        "Hs,4.5,5.5\n0.5,1,2\n",
    ],
)
def test_other_tables_do_not_look_like_a_log(tmp_path, text):
    (path := tmp_path / "other.csv").write_text(text)
    assert not looks_like_sea_log(path)
    assert not looks_like_sea_log(tmp_path)


def test_a_written_log_reads_back(tmp_path):
    columns = {"lat": [49.7, NAN], "lon": [-6.5, NAN], "hs_m": [1 / 3, 2], "period_s": [NAN, 9], "speed_kn": [0, 17]}
    angles = {"waves_from_deg": [99, 0], "heading_deg": [180, 10], "course_deg": [99, 190]}
    labels = {"loading": ("=Laden, deep", ""), "voyage": ("1", "2")}
    log = SeaLog([1.7e9, 1.7e9 + 1800], **columns, **angles, **labels, period_kind="t0m1", source="log.csv")
    write_sea_log(tmp_path / "log.csv", log)
    assert read_sea_log(tmp_path / "log.csv") == log


def test_a_real_buoy_agrees_with_numpy(shared_data, tmp_path):
    lines = gzip.decompress((shared_data / "buoys/waverys_bali.csv.gz").read_bytes()).decode().splitlines()[:3000]
    (path := tmp_path / "bali.csv").write_text("\n".join(lines))
    log, expected = read_sea_log(path), np.genfromtxt(lines[1:], delimiter=",")[:, 1:].T
    assert_allclose([log.hs_m, log.period_s, log.waves_from_deg], expected)


@pytest.mark.parametrize(
    "text", [NOON_REPORTS, "YY MM DD hh Hs heading lat lon\n24 1 14 12 2.5 20 1 2\n24 1 14 15 3 25 1 3\n"]
)
def test_a_spoilt_file_gives_a_log_or_a_refusal(tmp_path, text):
    path, outcomes = tmp_path / "log.csv", set()
    for content in spoilt(text, 250):
        path.write_bytes(content)
        looks_like_sea_log(path)
        try:
            outcomes.add(len(read_sea_log(path)) > 0)
        except InputError as error:
            outcomes.add(str(error)[:7])
    assert outcomes == {True, "log.csv"}
