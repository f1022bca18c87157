"""An atlas file opens as it was saved, and a damaged one is refused."""

import io
import json
import os
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.base.errors import InputError
from shiproute.base.files import resource_path
from shiproute.formats.atlas_file import open_atlas, report_of, save_atlas
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.atlas_archive import read_arrays, write_arrays
from shiproute.waves.atlas_point import climate_at

FIXTURE = Path(__file__).parent.parent / "fixtures" / "synthetic_atlas_v2.npz"


def test_the_kept_file_of_format_2_gives_its_synthetic_sea():
    atlas = open_atlas(FIXTURE)
    climate = atlas.sample(45, -37.5, 0)
    assert climate.ln_hs_mean == pytest.approx(1.2 + 0.25 + 0.08, abs=0.03)
    assert (climate.storm_size_km, climate.drift_east_kmh) == pytest.approx((420, 30), rel=0.04)
    assert atlas.median_hs_m(45, -37.5, 0, 2012) / atlas.median_hs_m(45, -37.5, 0, 2000) == pytest.approx(1.13, 0.02)
    assert "12.0 years" in atlas.report.summary()


def test_an_atlas_is_saved_exactly_and_read_again_only_when_it_changes(tmp_path):
    path, original = tmp_path / "mine.npz", open_atlas(FIXTURE)
    save_atlas(original, path)
    first = open_atlas(path)
    assert first is open_atlas(str(path)) and first.name == "mine" and first.report == original.report
    assert all(
        np.array_equal(read_arrays(path)[name], kept, equal_nan=True) for name, kept in read_arrays(FIXTURE).items()
    )
    save_atlas(replace(original, report=replace(original.report, files=77)), path)
    os.utime(path, (1, 1))
    assert report_of(path).files == 77


def test_the_bundled_file_opens_too():
    assert climate_at(50, -30, open_atlas(resource_path("atlas.npz"))) == climate_at(50, -30, bundled_atlas())
    with pytest.raises(InputError, match="no report"):
        report_of(resource_path("atlas.npz"))


def stored_report(**changes):
    content = json.loads(read_arrays(FIXTURE)["report"].tobytes()) | changes
    return np.frombuffer(json.dumps(content).encode(), np.uint8)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("height", lambda values: values + np.float16(9)),
        ("height", lambda values: values[..., :5]),
        ("height", lambda values: values[:0]),
        ("sea", lambda values: values[1:]),
        ("storms", np.zeros_like),
        ("frame", lambda values: values * np.nan),
        ("frame", lambda values: values * 100),
        ("years", lambda values: values[::-1]),
        ("months", lambda values: values + 5),
        ("report", lambda values: values[:50]),
        ("report", lambda _: np.frombuffer(b"[" * 50_000, np.uint8)),
        ("report", lambda _: stored_report(days="many")),
        ("report", lambda _: stored_report(days=float("nan"))),
        ("report", lambda _: stored_report(parameters=[3])),
        ("format_version", lambda _: np.array([1, 2])),
    ],
)
def test_impossible_content_is_refused(tmp_path, name, change):
    arrays = read_arrays(FIXTURE)
    write_arrays(arrays | {name: change(arrays[name])}, tmp_path / "odd.npz")
    with pytest.raises(InputError, match=r"odd\.npz: not a wave atlas, or a damaged one"):
        open_atlas(tmp_path / "odd.npz")


def test_a_newer_format_a_missing_file_and_a_folder_are_named(tmp_path):
    write_arrays({"format_version": np.array(3)}, tmp_path / "new.npz")
    for name, message in {"new.npz": "format 3", "gone.npz": "cannot be read", ".": "folder"}.items():
        with pytest.raises(InputError, match=message):
            open_atlas(tmp_path / name)


def test_pickled_objects_are_refused(tmp_path):
    np.savez(tmp_path / "pickled.npz", **read_arrays(FIXTURE) | {"years": np.array([2000.0, 2012.0], dtype=object)})
    with pytest.raises(InputError, match="damaged"):
        open_atlas(tmp_path / "pickled.npz")


def test_sizes_past_the_limit_are_refused_unread(tmp_path):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)})
    for content, message in ((header.getvalue(), "damaged"), (bytes(101_000_000), "limit of 100 MB")):
        path = shutil.copy(FIXTURE, tmp_path / f"{len(content)}.npz")
        with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("more.npy", content)
        with pytest.raises(InputError, match=message):
            open_atlas(path)


@given(st.data())
def test_an_altered_file_gives_a_climate_or_a_clear_error(tmp_path_factory, data):
    content = bytearray(FIXTURE.read_bytes())
    # The archive's directory, at the end, is the part that no checksum guards.
    for place in data.draw(st.lists(st.integers(-600, len(content) - 1), max_size=4)):
        content[place] = data.draw(st.integers(0, 255))
    path = tmp_path_factory.mktemp("altered") / "altered.npz"
    path.write_bytes(content[: data.draw(st.none() | st.integers(0, len(content)))])
    try:
        outcome = bool(np.isfinite(open_atlas(path).median_hs_m(45, -37.5, 0)))
    except InputError as error:
        outcome = "altered.npz" in str(error)
    assert outcome
