"""Fit the bundled wave atlas to public data, and print its cross-validation.

    python -m tools.build_atlas DATA_FOLDER [--out FILE]

docs/wave-atlas.md describes the folder and the model. The same data give the same file.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from shiproute.base.files import resource_path
from shiproute.geo.land import land_polygons
from shiproute.waves.atlas import Atlas, write_atlas
from tools.atlas import packing, sources, storms, validation
from tools.atlas.background import world_background
from tools.atlas.coast import Coast
from tools.atlas.correction import fit_correction
from tools.atlas.mesh import SeaMesh
from tools.atlas.nodes import Nodes
from tools.atlas.samples import collect, one_year_sigma_deficit
from tools.atlas.world import blended, corrected_world

NAME = "ERA-40 (KNMI), ERA5 and WAVERYS reanalyses, with NDBC and OOI buoys and Sentinel-3 altimetry"


def build(folder: Path) -> tuple[Atlas, dict[str, str]]:
    """Return the atlas, and the report's sections by their titles."""
    era40, regional = sources.read_era40(folder), sources.read_regional_grids(folder)
    sites, tracks = sources.read_sites(folder), sources.read_tracks(folder)
    coast = Coast(land_polygons("10m"))
    mesh, nodes = SeaMesh(coast), Nodes(coast)
    background, covered = world_background(era40, coast, mesh)
    samples = collect(sites, regional, coast, mesh, nodes, background)
    correction = fit_correction(samples, np.ones(len(samples.lat), bool))
    world = corrected_world(correction, background, covered, coast, mesh, nodes)
    for grid in regional.values():
        world = blended(world, grid, mesh, nodes)

    # The storms' size is fitted to departures from the rest of the atlas, so it comes last.
    height, sea = packing.height_grid(world, nodes), packing.sea_grid(world, nodes)
    atlas = Atlas(NAME, height, sea, packing.storm_grid(0, 0), packing.flag_grid(world, nodes, era40))
    climate = atlas.sample(tracks.lat, tracks.lon, tracks.day)
    anomaly = (np.log(tracks.hs_m) - climate.ln_hs_mean) / climate.ln_hs_std
    sizes_km = [storms.storm_size_km(tracks, anomaly, belt) for belt in (storms.TROPICS_DEG, storms.MID_LATITUDES_DEG)]
    atlas = replace(atlas, storms=packing.storm_grid(*sizes_km))

    predictions = {
        f"Each of {len(set(samples.region))} regions left out": validation.left_out_predictions(samples),
        "The global grid, uncorrected": validation.uncorrected_predictions(samples),
        "The finished atlas, at the data that it was fitted to": validation.atlas_predictions(atlas, samples),
    }
    report = {title: validation.error_table(samples, sites, fields) for title, fields in predictions.items()}
    report["Satellite passes"] = validation.satellite_table(atlas, tracks)
    report["Fitted values"] = (
        f"{validation.coefficient_table(correction)}\n\n"
        f"L: {sizes_km[0]:.0f} km in the tropics, {sizes_km[1]:.0f} km in mid-latitudes. "
        f"σ of several years is {np.expm1(one_year_sigma_deficit(sites)):.1%} above that of one."
    )
    return atlas, report


def main() -> None:
    """Build the atlas from the command line."""
    parser = argparse.ArgumentParser(description="Fit the bundled wave atlas, and print its cross-validation.")
    parser.add_argument("folder", type=Path, help="the folder that holds climate/ and buoys/")
    parser.add_argument("--out", type=Path, default=resource_path("atlas.npz"))
    arguments = parser.parse_args()
    for part in ("climate", "buoys"):
        if not (arguments.folder / part).is_dir():
            parser.error(f"{arguments.folder} holds no {part}/ folder")
    atlas, report = build(arguments.folder)
    write_atlas(atlas, arguments.out)
    for title, text in report.items():
        print(f"### {title}\n\n{text}\n")
    print(f"Wrote {arguments.out}, {arguments.out.stat().st_size / 1e6:.1f} MB.")


if __name__ == "__main__":
    main()
