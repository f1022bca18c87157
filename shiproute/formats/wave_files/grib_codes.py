"""Which GRIB parameters are waves. Numbers are used, since ecCodes has no name for some and a wrong one for others."""

from shiproute.formats.wave_files.quantities import ALL_SWELL, DIRECTIONS, SWELLS, WIND_SEA, Meaning
from shiproute.formats.wave_files.quantities import Quantity as Q

_NOAA, _US_NAVY, _OSLO = 7, 58, 88
# Centres that run WAVEWATCH III, which writes each system's peak period under the code of its mean period.
_WAVEWATCH_CENTRES = (_NOAA, 8, 9, _US_NAVY)
_ECMWF_WAVE_TABLE = 140
_ORDERED_SEQUENCE = 241


def _system(system: str, hs: int, period: int, direction: int) -> dict[int, Meaning]:
    kinds = ((hs, Q.HS), (period, Q.ENERGY_PERIOD), (direction, Q.DIRECTION))
    return {code: Meaning(quantity, system) for code, quantity in kinds}


# WMO's table 2 of GRIB 1. What is written as the "primary wave" is the spectrum's peak.
_WMO_1 = {100: Meaning(Q.HS), 107: Meaning(Q.PEAK_DIRECTION), 108: Meaning(Q.PEAK_PERIOD)}
_WMO_1 |= _system(WIND_SEA, 102, 103, 101) | _system(ALL_SWELL, 105, 106, 104)

_ECMWF_1 = {220: Meaning(Q.MEAN_PERIOD), 221: Meaning(Q.ZERO_CROSSING_PERIOD), 231: Meaning(Q.PEAK_PERIOD)}
_ECMWF_1 |= _system("", 229, 232, 230) | _system(WIND_SEA, 234, 236, 235) | _system(ALL_SWELL, 237, 239, 238)

# WMO's table 4.2 of GRIB 2, discipline 10, category 0.
_WMO_2 = _system("", 3, 15, 14) | _system(WIND_SEA, 5, 6, 4) | _system(ALL_SWELL, 8, 9, 7)
_WMO_2 |= {
    10: Meaning(Q.PEAK_DIRECTION),
    11: Meaning(Q.PEAK_PERIOD),
    25: Meaning(Q.MEAN_PERIOD),
    28: Meaning(Q.ZERO_CROSSING_PERIOD),
    34: Meaning(Q.PEAK_PERIOD),
    35: Meaning(Q.PEAK_PERIOD, WIND_SEA),
    36: Meaning(Q.PEAK_PERIOD, ALL_SWELL),
    46: Meaning(Q.PEAK_DIRECTION),
    74: Meaning(Q.DIRECTION, ALL_SWELL),
    75: Meaning(Q.DIRECTION, WIND_SEA),
}
for _n, _swell in enumerate(SWELLS):
    _ECMWF_1 |= _system(_swell, 121 + 3 * _n, 123 + 3 * _n, 122 + 3 * _n)
    _WMO_2 |= _system(_swell, 47 + _n, 50 + _n, 53 + _n) | {65 + _n: Meaning(Q.PEAK_PERIOD, _swell)}


def edition_1_meaning(centre: int, table: int, parameter: int) -> Meaning | None:
    """Return what a GRIB 1 parameter holds, if it is of waves."""
    if table == _ECMWF_WAVE_TABLE and centre != _NOAA:
        return _ECMWF_1.get(parameter)
    meaning = _WMO_1.get(parameter) if table <= 3 or (centre, table) == (_OSLO, 128) else None
    if meaning and centre == _OSLO and meaning.quantity in DIRECTIONS:
        # MET Norway writes its model's own directions, which are "to": read as "from", its swell leaves the coast.
        return meaning._replace(towards=True)
    return meaning and _as_written_by(centre, meaning)


def edition_2_meaning(centre: int, number: int, surface_type: int, level: int) -> Meaning | None:
    """Return what a GRIB 2 parameter of the category "waves" holds."""
    meaning = _WMO_2.get(number)
    if meaning and meaning.system == ALL_SWELL and surface_type == _ORDERED_SEQUENCE:
        meaning = meaning._replace(system=SWELLS[level - 1]) if 1 <= level <= len(SWELLS) else None
    return meaning and _as_written_by(centre, meaning)


def _as_written_by(centre: int, meaning: Meaning) -> Meaning:
    if centre in _WAVEWATCH_CENTRES and meaning.system and meaning.quantity is Q.ENERGY_PERIOD:
        return meaning._replace(quantity=Q.PEAK_PERIOD)
    return meaning
