"""Fit the law of Tz given Hs to buoys, and print its constants and its errors at buoys left out.

    python tools/fit_periods.py DATA_FOLDER

The folder is that of the wave atlas. `tables/rec34_rev1.csv` in it is compared with, and never fitted to.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd  # type: ignore[import-untyped, unused-ignore]
from scipy.optimize import least_squares

from shiproute.base.units import GRAVITY_MS2, MS_PER_KNOT, Array
from shiproute.ship.closed_form import closed_form_raos
from shiproute.ship.particulars import Particulars
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.periods import LN_TZ_STD, median_tz_s, period_law_s
from shiproute.waves.spectra import Spectrum, spectral_density

ROUGH_HS_M = 4.0
STORMY_MEAN_HS_M = 2.5
HS_BANDS_M = (0, 2, 4, 6, 8, 20)
SHIPS = {"175 m": Particulars(175, 25.4, 9.5, 0.7), "281 m": Particulars(281, 32.26, 10.78, 0.69)}
SPEED_KN = 20.0
NORTH_ATLANTIC_LAT, NORTH_ATLANTIC_LON = np.arange(42.0, 59, 4), np.arange(-45.0, -14, 5)


def atlas_means(lat: Array, lon: Array, day: Array) -> tuple[Array, Array]:
    """Return the mean Tz and the mean Hs, as a voyage gets them."""
    climate = bundled_atlas().sample(lat, lon, day)
    return climate.tz_mean_s, np.exp(climate.ln_hs_mean + climate.ln_hs_std**2 / 2)


def region(lat: float, lon: float) -> str:
    """Neighbouring buoys see the same storms, so a whole region is left out at a time."""
    if lon < -100:
        return "Alaska" if lat > 50 else "Hawaii" if lon < -140 else "US west coast"
    if lon < -81 or lat < 18:
        return "Gulf and tropics"
    return "US north-east" if lat > 36 else "US south-east"


def read_buoys(folder: Path) -> pd.DataFrame:
    """Return every sea state that has a Tz, weighted by Hs³ and so that long records count as one."""
    records = []
    for site in pd.read_csv(folder / "buoys" / "sites.csv").itertuples():
        record = pd.read_csv(folder / "buoys" / f"{site.site}.csv.gz", parse_dates=["time"])
        record = record.reindex(columns=["time", "hs_m", "tz_s"]).query("hs_m > 0 and tz_s > 0")
        if record.empty:
            continue
        day = record["time"].dt.day_of_year.to_numpy() - 1
        tz_mean_s, hs_mean_m = atlas_means(site.lat, site.lon, np.arange(366) + 0.5)
        records.append(
            record.assign(
                site=site.site,
                region=region(site.lat, site.lon),
                tz_mean_s=tz_mean_s[day],
                hs_mean_m=hs_mean_m[day],
                weight=record["hs_m"] ** 3 / len(record),
            )
        )
    return pd.concat(records, ignore_index=True)


def predicted_s(seas: pd.DataFrame, constants: Array) -> Array:
    return period_law_s(seas["hs_m"], seas["tz_mean_s"].to_numpy(), seas["hs_mean_m"], *constants)


def fit(seas: pd.DataFrame) -> Array:
    """Return k and b, by weighted least squares on ln Tz."""
    root, tz_s = np.sqrt(seas["weight"].to_numpy()), seas["tz_s"].to_numpy()
    return least_squares(lambda guess: root * np.log(predicted_s(seas, guess) / tz_s), [9, 1], bounds=(0, 30)).x


def damage_rate(ship: Particulars, tz_s: Array, ln_tz_std: float = 0.0) -> Array:
    """Return m₀^(3/2) √(m₂/m₀) of bending in head seas of Hs = 1 m, averaged over a lognormal Tz."""
    rao, grid_s = closed_form_raos(ship, SPEED_KN)[-1], np.geomspace(1, 30, 300)
    frequency = rao.frequency_rad_s
    encounter = frequency + frequency**2 * SPEED_KN * MS_PER_KNOT / GRAVITY_MS2
    waves = spectral_density(Spectrum.PIERSON_MOSKOWITZ, frequency, grid_s[:, None])
    response = waves * np.abs(rao.values[-1]) ** 2
    rate = response.sum(axis=1) * np.sqrt(response @ encounter**2)
    scores, weights = np.polynomial.hermite_e.hermegauss(9)
    scattered = np.interp(grid_s[:, None] * np.exp(ln_tz_std * scores), grid_s, rate) @ weights / weights.sum()
    return np.interp(tz_s, grid_s, scattered)


def print_errors(name: str, seas: pd.DataFrame) -> None:
    error, weight = np.log(seas["predicted_s"] / seas["tz_s"]), seas["weight"]
    bias = np.average(error, weights=weight)
    scatter = np.sqrt(np.average((error - bias) ** 2, weights=weight))
    ratios = [
        weight @ damage_rate(ship, seas["predicted_s"], LN_TZ_STD) / (weight @ damage_rate(ship, seas["tz_s"]))
        for ship in SHIPS.values()
    ]
    print(f"{name:28}{len(seas):9,}{bias:+8.1%}{scatter:9.3f}" + "".join(f"{ratio:8.2f}" for ratio in ratios))


def print_left_out(seas: pd.DataFrame) -> None:
    seas = seas.assign(predicted_s=np.nan)
    for name, part in seas.groupby("region"):
        seas.loc[part.index, "predicted_s"] = predicted_s(part, fit(seas[seas["region"] != name]))
    print("\nAt regions left out. Under each ship: its damage by the law over that by the measured Tz.")
    print(f"{'':28}{'seas':>9}{'bias':>8}{'scatter':>9}" + "".join(f"{name:>8}" for name in SHIPS))
    print_errors("all", seas)
    print_errors(f"Hs over {ROUGH_HS_M:g} m (LN_TZ_STD)", seas[seas["hs_m"] > ROUGH_HS_M])
    for band, part in seas.groupby(pd.cut(seas["hs_m"], HS_BANDS_M), observed=True):
        print_errors(f"Hs {band.left}-{band.right} m", part)
    for name, part in seas.groupby("region"):
        print_errors(name, part)
    stormy = seas["hs_mean_m"] > STORMY_MEAN_HS_M
    from_calmer = seas[stormy].assign(predicted_s=predicted_s(seas[stormy], fit(seas[~stormy])))
    print_errors(f"mean Hs over {STORMY_MEAN_HS_M:g} m left out", from_calmer)


def print_against_rec34(path: Path) -> None:
    table = pd.read_csv(path, index_col=0)
    hs_m, tz_s, counts = table.index.to_numpy(float), table.columns.to_numpy(float), table.to_numpy()
    lat, lon, day = np.meshgrid(NORTH_ATLANTIC_LAT, NORTH_ATLANTIC_LON, np.arange(15.0, 365, 30))
    climate = bundled_atlas().sample(lat.ravel(), lon.ravel(), day.ravel())
    law_s = median_tz_s(hs_m[:, None], *atlas_means(lat.ravel(), lon.ravel(), day.ravel()))
    # Each place and month counts as often as it has that wave height.
    score = (np.log(hs_m[:, None]) - climate.ln_hs_mean) / climate.ln_hs_std
    chance = np.exp(-(score**2) / 2) / climate.ln_hs_std
    ours_s = np.exp(np.average(np.log(law_s), axis=1, weights=chance))
    theirs_s = np.exp(counts @ np.log(tz_s) / counts.sum(axis=1))
    print("\nNorth Atlantic, geometric mean of Tz:   Hs    law  Rec. 34 rev. 1")
    for height_m, ours, theirs in list(zip(hs_m, ours_s, theirs_s, strict=True))[1:14:2]:
        print(f"{height_m:42.1f}{ours:7.1f}{theirs:9.1f}{ours / theirs - 1:+7.0%}")
    for name, ship in SHIPS.items():
        by_law = np.average(damage_rate(ship, law_s, LN_TZ_STD), axis=1, weights=chance) * counts.sum(axis=1)
        ratio = hs_m**3 @ by_law / (hs_m**3 @ counts @ damage_rate(ship, tz_s))
        print(f"Damage of the {name} ship with the table's heights, by the law over by the table: {ratio:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data_folder", type=Path)
    folder = parser.parse_args().data_folder
    seas = read_buoys(folder)
    print(f"{len(seas):,} sea states at {seas['site'].nunique()} buoys")
    print(f"The atlas's means reach {seas['hs_mean_m'].max():.1f} m and {seas['tz_mean_s'].max():.1f} s there")
    print("WIND_SEA_S2_PER_M = {:.2f}\nSWELL_SHARE = {:.3f}".format(*fit(seas)))
    print_left_out(seas)
    print_against_rec34(folder / "tables" / "rec34_rev1.csv")


if __name__ == "__main__":
    main()
