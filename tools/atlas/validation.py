"""How well the atlas does where it was not fitted, as Markdown tables."""

import numpy as np
import shapely

from shiproute.base.units import Array, BoolArray
from shiproute.waves.atlas import Atlas
from shiproute.waves.seasons import MID_MONTH_DAYS, fit_harmonics, monthly_values
from tools.atlas.correction import TERM_NAMES, Correction, fit_correction
from tools.atlas.samples import OPEN_OCEAN_KM, Samples
from tools.atlas.sources import Site, Tracks
from tools.atlas.world import FIELDS

# West, south, east and north of seas for which no grid gives Hs.
_UNCHARTED_SEAS = {
    "Norwegian and Barents Seas": (2, 66, 55, 75),
    "Baltic Sea": (16, 54, 30, 63),
    "Red Sea": (33, 13, 43, 28),
    "Persian Gulf": (48, 24, 56, 30),
    "Caspian Sea": (47, 36, 54, 45),
    "Great Lakes": (-93, 41.2, -76, 49),
    "Strait of Malacca": (98, 2, 102, 5.5),
}


def left_out_predictions(samples: Samples) -> dict[str, Array]:
    """Return (sample, month) of each field, from fits that saw nothing of the sample's region."""
    predicted = {name: np.zeros_like(samples.ln_hs) for name in FIELDS}
    for region in np.unique(samples.region):
        left_out = samples.region == region
        correction = fit_correction(samples, ~left_out)
        for name, field in correction.monthly(samples.background, samples.fetch_km, samples.node_lat).items():
            predicted[name][left_out] = monthly_values(fit_harmonics(samples.to_samples @ field))[left_out]
    return predicted


def uncorrected_predictions(samples: Samples) -> dict[str, Array]:
    """Return the same from the background alone."""
    return {name: samples.to_samples @ getattr(samples.background, name) for name in FIELDS}


def atlas_predictions(atlas: Atlas, samples: Samples) -> dict[str, Array]:
    """Return the same from a finished atlas."""
    climate = atlas.sample(samples.lat[:, None], samples.lon[:, None], MID_MONTH_DAYS)
    angle = np.radians(climate.direction_from_deg)
    return {
        "ln_hs": climate.ln_hs_mean + climate.ln_hs_std**2 / 2,
        "ln_sigma": np.log(climate.ln_hs_std),
        "ln_tz": np.log(climate.tz_mean_s),
        "east": climate.direction_resultant * np.sin(angle),
        "north": climate.direction_resultant * np.cos(angle),
    }


def groups(samples: Samples) -> dict[str, BoolArray]:
    """Return the samples of each column of the error table."""
    buoy, offshore = samples.of_kind("buoy"), samples.land_km >= OPEN_OCEAN_KM
    return {
        "Open-ocean buoys": buoy & offshore,
        "Coastal buoys": buoy & ~offshore,
        "Near-shore points": samples.of_kind("near-shore"),
        "ERA5 nodes": samples.of_kind("ERA5"),
        "WAVERYS nodes": samples.of_kind("WAVERYS"),
    }


def error_table(samples: Samples, sites: list[Site], predicted: dict[str, Array]) -> str:
    """Return the errors by group. A yearly figure is over the months that the site has."""
    hs_m, seen = np.exp(predicted["ln_hs"]), np.isfinite(samples.ln_hs)
    yearly = (hs_m * seen).sum(axis=1) / np.nansum(np.exp(samples.ln_hs), axis=1) - 1
    cubed = (hs_m**3 * np.exp(3 * np.exp(2 * predicted["ln_sigma"])) * seen).sum(axis=1)
    cubed /= [np.nansum(site.hs_cubed_m3) for site in sites] + [np.nan] * (len(cubed) - len(sites))
    sigma, tz = (np.expm1(predicted[name] - getattr(samples, name)) for name in ("ln_sigma", "ln_tz"))
    vector, observed = predicted["north"] + 1j * predicted["east"], samples.direction @ np.array([1j, 1])
    turn_deg = np.abs(np.angle(vector * observed.conj(), deg=True))
    rows = [
        ("Yearly mean Hs, median error", np.abs(yearly), 50, "{:.1%}"),
        ("Yearly mean Hs, 90th percentile", np.abs(yearly), 90, "{:.0%}"),
        ("Yearly mean Hs, median bias", yearly, 50, "{:+.1%}"),
        ("Monthly mean Hs, median error", np.abs(np.expm1(predicted["ln_hs"] - samples.ln_hs)), 50, "{:.1%}"),
        ("E[Hs³] ratio, median", cubed, 50, "{:.2f}"),
        ("E[Hs³] ratio, 10th percentile", cubed, 10, "{:.2f}"),
        ("E[Hs³] ratio, 90th percentile", cubed, 90, "{:.2f}"),
        ("Monthly σ, median error", np.abs(sigma), 50, "{:.0%}"),
        ("Monthly σ, median bias", sigma, 50, "{:+.0%}"),
        ("Monthly Tz, median error", np.abs(tz), 50, "{:.0%}"),
        ("Monthly direction, median error", turn_deg, 50, "{:.0f}°"),
        ("Monthly direction, 90th percentile", turn_deg, 90, "{:.0f}°"),
        ("Monthly resultant, median error", np.abs(np.abs(vector) - np.abs(observed)), 50, "{:.2f}"),
    ]
    chosen = groups(samples)
    lines = [["Number", *(str(members.sum()) for members in chosen.values())]]
    for label, values, percent, style in rows:
        known = (values[members][np.isfinite(values[members])] for members in chosen.values())
        lines.append([label, *(style.format(np.percentile(one, percent)) if one.size else "" for one in known)])
    return _table(["", *chosen], lines)


def satellite_table(atlas: Atlas, tracks: Tracks) -> str:
    """Return the atlas beside the satellite passes, to whose heights nothing was fitted."""
    climate = atlas.sample(tracks.lat, tracks.lon, tracks.day)
    mean_m = np.exp(climate.ln_hs_mean + climate.ln_hs_std**2 / 2)
    areas = {
        "Reanalysis cells": ~climate.estimated,
        "Estimated cells": climate.estimated,
        "Ice cells": climate.ice,
    }
    for name, box in _UNCHARTED_SEAS.items():
        areas[name] = shapely.intersects_xy(shapely.box(*box), tracks.lon, tracks.lat)
    lines = [
        [name, f"{inside.sum():,}", f"{tracks.hs_m[inside].mean():.2f}", f"{mean_m[inside].mean():.2f}"]
        for name, inside in areas.items()
        if inside.any()
    ]
    return _table(["Area", "Points", "Measured mean Hs, m", "Atlas, m"], lines)


def coefficient_table(correction: Correction) -> str:
    """Return every fitted coefficient of the correction."""
    lines = [
        [
            name,
            "; ".join(f"{term} {value:+.3f}" for term, value in zip(TERM_NAMES[name], values, strict=True)),
        ]
        for name, values in correction.coefficients.items()
    ]
    return _table(["Field", "Coefficients"], lines)


def _table(header: list[str], lines: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(line) + " |" for line in [header, ["---"] * len(header), *lines])
