"""Telling what a NetCDF variable holds, from its name and attributes. No NetCDF library is needed here."""

import re
from collections.abc import Mapping

from shiproute.formats.wave_files.quantities import ALL_SWELL, DIRECTIONS, SWELLS, WHOLE_SEA, WIND_SEA, Meaning
from shiproute.formats.wave_files.quantities import Quantity as Q

Attributes = Mapping[str, object]

# CF standard names, after "sea_surface_", the system and "wave_".
_STANDARD = {
    "significant_height": Q.HS,
    "period_at_variance_spectral_density_maximum": Q.PEAK_PERIOD,
    "peak_period_from_variance_spectral_density": Q.PEAK_PERIOD,
    "peak_period": Q.PEAK_PERIOD,
    "mean_period_from_variance_spectral_density_inverse_frequency_moment": Q.ENERGY_PERIOD,
    "mean_period_from_variance_spectral_density_first_frequency_moment": Q.MEAN_PERIOD,
    "mean_period_from_variance_spectral_density_second_frequency_moment": Q.ZERO_CROSSING_PERIOD,
    "zero_upcrossing_period": Q.ZERO_CROSSING_PERIOD,
    "mean_period": Q.MEAN_PERIOD,
    "period": Q.MEAN_PERIOD,
    "direction": Q.DIRECTION,
    "mean_direction": Q.DIRECTION,
    "direction_at_variance_spectral_density_maximum": Q.PEAK_DIRECTION,
    "peak_direction": Q.PEAK_DIRECTION,
}
_STANDARD_SYSTEMS = {"": WHOLE_SEA, "wind_": WIND_SEA, "swell_": ALL_SWELL} | {
    f"{rank}_swell_": swell for rank, swell in zip(("primary", "secondary", "tertiary"), SWELLS, strict=True)
}
# The names of Copernicus, ECMWF, WAVEWATCH III, NOAA, MET Norway and SWAN. NOAA's "mean" periods are peak periods.
_WHOLE_SEA_NAMES = {
    Q.HS: "vhm0 swh hs hm0 hsig hsign htsgw htsgwsfc thgt significant_wave_height wave_height sig_wav_ht",
    Q.PEAK_PERIOD: "vtpk pp1d tp tps rtp tpeak fp perpw perpwsfc tper pwp peak_period peak_wave_period pk_wav_per",
    Q.ENERGY_PERIOD: "vtm10 mwp t0m1 tm0m1 tmm10 tm10 tm_10 tmp te",
    Q.MEAN_PERIOD: "vtm01 mp1 t01 tm01 tm1 tm mean_wave_period mean_period",
    Q.ZERO_CROSSING_PERIOD: "vtm02 mp2 t02 tm02 tm2 tz",
    Q.DIRECTION: "vmdr mwd dir thq theta0 mdir wave_direction mean_wave_direction wav_dir",
    Q.PEAK_DIRECTION: "vped dp pdir dirpw dirpwsfc tdir peak_wave_direction",
}
_NAMES = {name: Meaning(quantity) for quantity, names in _WHOLE_SEA_NAMES.items() for name in names.split()}
for _system, _period, _names in (
    (WIND_SEA, Q.ENERGY_PERIOD, "shww mpww mdww"),
    (ALL_SWELL, Q.ENERGY_PERIOD, "shts mpts mdts"),
    (WIND_SEA, Q.MEAN_PERIOD, "vhm0_ww vtm01_ww vmdr_ww"),
    (WIND_SEA, Q.PEAK_PERIOD, "hs_sea tp_sea thq_sea"),
    (ALL_SWELL, Q.PEAK_PERIOD, "hs_swell tp_swell thq_swell"),
    (WIND_SEA, Q.PEAK_PERIOD, "phs0 ptp0 pdir0"),
    (WIND_SEA, Q.PEAK_PERIOD, "wvhgt wvper wvdir"),
    (WIND_SEA, Q.PEAK_PERIOD, "wvhgtsfc wvpersfc wvdirsfc"),
    *((swell, Q.MEAN_PERIOD, f"vhm0_sw{n} vtm01_sw{n} vmdr_sw{n}") for n, swell in enumerate(SWELLS, 1)),
    *((swell, Q.ENERGY_PERIOD, f"swh{n} mwp{n} mwd{n}") for n, swell in enumerate(SWELLS, 1)),
    *((swell, Q.PEAK_PERIOD, f"phs{n} ptp{n} pdir{n}") for n, swell in enumerate(SWELLS, 1)),
    *((swell, Q.PEAK_PERIOD, f"swell_{n} swper_{n} swdir_{n}") for n, swell in enumerate(SWELLS, 1)),
):
    _NAMES |= {
        name: Meaning(quantity, _system)
        for name, quantity in zip(_names.split(), (Q.HS, _period, Q.DIRECTION), strict=True)
    }
# Long names, as lower-case words. THREDDS makes variable names of them.
_LONG_NAMES = (
    (r"significant (wave )?height( of combined wind waves and swell)?|total significant wave height", Q.HS),
    (r"(wave )?peak (wave )?period|primary wave mean period", Q.PEAK_PERIOD),
    (r"mean zero (up ?)?crossing (wave )?period", Q.ZERO_CROSSING_PERIOD),
    (r"mean wave period", Q.MEAN_PERIOD),
    (r"(total )?(mean wave|wave mean|wave) direction", Q.DIRECTION),
    (r"(primary|peak) wave direction", Q.PEAK_DIRECTION),
)
_METRES = {"m": 1.0, "meter": 1.0, "metre": 1.0, "cm": 0.01, "centimeter": 0.01, "centimetre": 0.01, "mm": 0.001}
_METRES |= {"ft": 0.3048, "feet": 0.3048, "foot": 0.3048}
_SECONDS = dict.fromkeys(("s", "sec", "second"), 1.0)
_HERTZ = ("s-1", "1/s", "hz", "s**-1", "s^-1")


def _text(attributes: Attributes, *keys: str) -> str:
    return " ".join(str(attributes[key]) for key in keys if key in attributes).strip().lower()


def recognise(name: str, attributes: Attributes) -> Meaning | None:
    """Return what a variable holds, or None if it is no wave height, period or direction.

    A short name counts only with a fitting unit: ERA5's `tp` is precipitation.
    """
    standard = _text(attributes, "standard_name")
    if re.match(r"(surface|air|wind|sea_ice|sea_water|sea_floor|land|lwe)_", standard) and "wave" not in standard:
        return None
    by_name = _NAMES.get(re.sub(r"_surface$|(?<=\d)insequence$", "", name.lower()))
    meaning = _by_standard_name(standard) or _by_standard_name(name.lower())
    if by_name and (by_name.system or meaning is None or standard.endswith(("wave_mean_period", "wave_period"))):
        # A standard name does not number the partitions, and may leave open which mean period it is.
        meaning = by_name._replace(quantity=meaning.quantity) if meaning and by_name.system else by_name
    elif by_name and meaning and name.lower() in ("t01", "t02", "t0m1"):
        meaning = by_name  # WAVEWATCH III calls the whole sea's mean periods those of "wind waves".
    elif meaning and re.search(r"max(?!imum)|partition", f"{name.lower()} {_text(attributes, 'long_name')}"):
        return None
    for words in (_text(attributes, "long_name"), name.lower()):
        words = re.sub(r"[\W_]+", " ", re.sub(r"\(.*|@.*|_surface$", "", words)).strip()
        meaning = meaning or next((Meaning(q) for pattern, q in _LONG_NAMES if re.fullmatch(pattern, words)), None)
    said = re.sub(r"[\W_]+", " ", _text(attributes, "standard_name", "long_name"))
    if meaning is None or (
        said and not standard.startswith("sea_surface") and re.search(r"wind (from |to )?dir", said)
    ):
        return None
    if unit_factor(meaning.quantity, attributes) is None:
        return None
    if meaning.quantity is Q.ENERGY_PERIOD and _text(attributes, "grib_centre") == "kwbc" and meaning.system:
        meaning = meaning._replace(quantity=Q.PEAK_PERIOD)
    return meaning._replace(towards=meaning.quantity in DIRECTIONS and _is_towards(name.lower(), attributes))


def _by_standard_name(standard: str) -> Meaning | None:
    if standard == "significant_height_of_wind_and_swell_waves":
        return Meaning(Q.HS)
    match = re.fullmatch(r"sea_surface_(\w*?)wave_(\w+)", standard)
    if not match or match[1] not in _STANDARD_SYSTEMS:
        return None
    quantity = _STANDARD.get(re.sub(r"(from|to)_direction", "direction", match[2]))
    return quantity and Meaning(quantity, _STANDARD_SYSTEMS[match[1]])


def _is_towards(name: str, attributes: Attributes) -> bool:
    for keys in (("standard_name",), ("long_name", "comment", "convention", "direction_convention", "units")):
        words = re.sub(r"[\W_]+", " ", _text(attributes, *keys) or name)
        if re.search(r"from direction|direction from|coming from|from which|meteorological|nautical", words):
            return False
        if re.search(r"\bto direction|direction to\b|towards?\b|(going|travell?ing|propagating) to|oceanogr", words):
            return True
    return name.startswith("thq")  # As the model WAM writes it.


def is_frequency(attributes: Attributes) -> bool:
    """Return whether a variable that gives a period holds its inverse, as WAVEWATCH III's `fp` does."""
    return _text(attributes, "units") in _HERTZ


def unit_factor(quantity: Q, attributes: Attributes) -> float | None:
    """Return what takes the values to metres, seconds (or Hz) or degrees; None if the unit is of another kind."""
    unit = _text(attributes, "units")
    if not unit:
        return 1.0
    if quantity in DIRECTIONS:
        return 1.0 if unit.startswith(("deg", "°")) else 57.29577951308232 if unit.startswith("rad") else None
    if quantity is Q.HS:
        return _METRES.get(unit) or _METRES.get(unit.removesuffix("s"))
    return 1.0 if is_frequency(attributes) else _SECONDS.get(unit) or _SECONDS.get(unit.removesuffix("s"))


def coordinate_kind(name: str, attributes: Attributes) -> str | None:
    """Return "lat", "lon", "time" or "issued" for a variable that holds true positions or times."""
    name, standard, unit = name.lower(), _text(attributes, "standard_name"), _text(attributes, "units")
    if standard.startswith(("grid_", "projection_")) or re.search(r"bnds|bounds", name):
        return None
    for kind, word, side in (("lat", "latitude", "n(orth)?"), ("lon", "longitude", "e(ast)?")):
        names = (kind, word, f"nav_{kind}", f"{kind}s", f"{kind}_rho", f"x{kind}", word[:4])
        if standard == word or name in names or re.fullmatch(rf"degrees?[_ ]?{side}", unit):
            return kind
    if standard == "forecast_reference_time" or name in ("forecast_reference_time", "reftime"):
        return "issued"
    return "time" if " since " in unit or standard == "time" or name in ("time", "valid_time") else None
