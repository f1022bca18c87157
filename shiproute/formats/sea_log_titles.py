"""What the column titles of a log of sea states mean."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from shiproute.formats.route_titles import POSITION, axis_of
from shiproute.formats.table import title_words
from shiproute.waves.period_kinds import PeriodKind

TOTAL, WIND_SEA, SEA = "total", "wind sea", "sea"
TIME_ROLES = ("time", "date", "year", "day")


class Meaning(NamedTuple):
    """A column's role, how telling its title is (0 is best), and the wave system that it is about."""

    role: str
    rank: int
    system: str = TOTAL


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


PERIOD_TITLES = {
    PeriodKind.PEAK: "tp peakperiod periodpeak tpeak vtpk pp1d perpw dpd dominantperiod periodatvariancespectraldensity"
    "maximum peakperiode",
    PeriodKind.ZERO_CROSSING: "tz tm02 t02 tm2 t2 vtm02 mp2 apd zerocrossingperiod zeroupcrossingperiod"
    " zerodowncrossingperiod meanzerocrossingperiod meanzeroupcrossingperiod",
    PeriodKind.MEAN: "t01 tm01 tm1 t1 mp1 meanperiod periodmean averageperiod tm tmean",
    PeriodKind.ENERGY: "t0m1 tm10 te vtm10 mwp energyperiod",
    None: "period per periode periodo wellenperiode",
}
# The titles of each role without their spaces and fillers, the most telling first.
_TITLES = {
    "time": "datetime timestamp dateandtime datetimegroup validtime time reporttime reportdatetime noontime zeit"
    " zeitstempel uhrzeit tid tidspunkt heure hora fechahora datumzeit clock hhmm timeofday epoch unixtime"
    " starttime start",
    "date": "date reportdate noondate datum dato fecha yyyymmdd",
    "year": "year yyyy yy yr jahr",
    "month": "month mo mon monat",
    "day": "day dd dy tag",
    "hour": "hour hh hr stunde",
    "minute": "minute mn mi min",
    "zone": "timezone zone utcoffset offset zd zonedescription",
    "height": "hs hm0 hmo vhm0 wvht swh htsgw hsig h13 height ht hgt h wellenhohe signifikantewellenhohe hauteur"
    " altura bolgehoyde",
    "sea state": "state douglas statedouglas douglasstate douglasscale dss statecode seegang",
    "period": " ".join(PERIOD_TITLES.values()),
    "direction": "mwd vmdr meandirection meandir directionmean direction dir dirm mdir wvdir dirpw vped"
    " peakdirection peakdir dirp dp pwd wellenrichtung richtung",
    "relative": "",
    "speed": "stw speedthroughwater logspeed speed sog speedoverground gpsspeed spd averagespeed avgspeed meanspeed"
    " velocity kn kt kts knots geschwindigkeit vitesse velocidad fart",
    "course": "gyro gyroheading compassheading course cog courseoverground coursemadegood crs cse kurs cap rumbo",
    "heading": "heading hdg",
    "loading": "loading loadingcondition loadcondition condition loadcase lc ladenballast ballastladen loadingcond",
    "voyage": "voyage voyageno voyagenumber voyagenr voyageid voyagename voy voyno trip tripid passage reise",
}
_RANKS = {
    title: (role, rank) for role, titles in reversed(_TITLES.items()) for rank, title in enumerate(titles.split())
}
_WAVE_ROLES = _set("height period direction")
_WAVE_WORDS = _set("wave waves sea seas swell windsea windwave windwaves")
_FILLERS = _WAVE_WORDS | _set(
    "significant sig sign total combined observed obs measured estimated est true ship ships vessel the in surface"
    " from to towards going coming spectral m metres meters metre meter ft feet cm s sec secs seconds deg degs degree"
    " degrees degt rad kn kt kts knots km kmh kph ms mps mph utc gmt z lt local smt of and"
)
_GLUED = re.compile(r"^(sig|significant|mean|peak)?(windsea|wave|sea|swell)(?=height|hgt|ht|per|dir|state|heading)")
_SHORT_FOR_SYSTEMS = {
    **{"shww": "wind sea hs", "mpww": "wind sea mwp", "mdww": "wind sea dir", "wvhgt": "wind sea hs"},
    **{"wwh": "wind sea hs", "wwp": "wind sea tp", "wwd": "wind sea dir"},
    **{"shts": "swell hs", "mpts": "swell mwp", "mdts": "swell dir", "swp": "swell tp", "swd": "swell dir"},
    **{"ww": "wind sea", "sw1": "swell 1", "sw2": "swell 2", "swell1": "swell 1", "swell2": "swell 2"},
    **{"swell3": "swell 3", "primary": "1", "secondary": "2"},
}
_OTHER_THINGS = _set(
    "max maximum min minimum hmax spread spreading std sd error flag qc quality current temp temperature stress strain"
    " mpa gauge spot tide tidal air rpm engine shaft ordered roll pitch cloud limit gust wind"
)
_SIGNS = _set("hs hm0 vhm0 swh tp tz tm02 tm01 t0m1 mwd stw sog cog")
_LOOSE_RANK = 100


def period_kind_of(title: str) -> PeriodKind | None:
    """Return the kind of period that a title names, if it does."""
    words = _expanded(re.sub(r"(?i)t_?m?-1,? ?0|t_?0[,_ ]?m?-1", " t0m1 ", title))
    key = "".join(word for word in words if word not in _FILLERS and word not in ("wind", "1", "2", "3"))
    named = [kind for kind, titles in PERIOD_TITLES.items() if kind and {key, *words} & set(titles.split())]
    signs = {"peak": PeriodKind.PEAK, "zero": PeriodKind.ZERO_CROSSING, "energy": PeriodKind.ENERGY}
    named += [kind for word, kind in (signs | {"mean": PeriodKind.MEAN}).items() if word in words]
    return named[0] if named else None


def _expanded(title: str) -> list[str]:
    spaced = (_GLUED.sub(r"\1 \2 ", _SHORT_FOR_SYSTEMS.get(word, word)) for word in title_words(title))
    return " ".join(spaced).split()


def _system(words: list[str]) -> str:
    if "swell" in words and not {"combined", "sea", "wind"} & set(words):
        return "swell " + next((word for word in words if word in ("2", "3")), "1")
    if {"swell", "total", "combined", "surface"} & set(words):
        return TOTAL
    if {"wind", "windsea", "windwave", "windwaves"} & set(words):
        return WIND_SEA
    return SEA if {"sea", "seas"} & set(words) else TOTAL


def _is_relative(words: set[str], about_waves: bool) -> bool:
    angles = {"heading", "direction", "dir", "angle", "bearing", "hdg", "mwd"}
    if "north" in words:
        return False
    if words & {"rel", "relative", "encounter"}:
        return bool(words & angles)
    return len(words & {"heading", "angle"}) + about_waves > 1


@lru_cache(maxsize=4096)
def meaning_of(title: str) -> Meaning | None:
    """Return what a column holds, or None if it is nothing that a log keeps."""
    title = re.sub(r"(?i)t_?m?-1,? ?0|t_?0[,_ ]?m?-1", " t0m1 ", title[:150])
    name = re.sub(r"(?i)[(\[].*?([)\]]|$)|(?<=utc) ?[+-][0-9:]+|(?<=[ _])(km/h|m/s)|[0-9]+°? ?=.*", " ", title)
    words = _expanded(name)
    about_waves = bool(_WAVE_WORDS & set(words))
    system = _system(words + [word for word in title_words(title) if word == "swell"])
    kept = [word for word in words if word not in _FILLERS and not (about_waves and word in ("wind", "1", "2", "3"))]
    key = "".join(kept)
    if (key not in _RANKS and set(kept) & _OTHER_THINGS) or re.search(r"(?i)\bmpa\b|n/mm|strain|[µμ]ε|[µμu]m/m", title):
        return None
    if _is_relative(set(title_words(title)), about_waves) and system in (TOTAL, SEA):
        return Meaning("relative", 0)
    if not key:
        return _without_key(words, title, system)
    role, rank = _RANKS.get(key) or next(
        ((_RANKS[word][0], _LOOSE_RANK) for word in (*kept, *title_words(title)) if word in _SIGNS), ("", 0)
    )
    if role == "sea state" and {"m", "ft"} & set(title_words(title)):
        role = "height"
    if role == "height" and key in ("height", "ht", "hgt", "h") and not (about_waves or "significant" in words):
        return Meaning(role, 0, system) if "".join(words) == "hs" or words[:2] == ["h", "s"] else None
    if not role or (about_waves and role not in _WAVE_ROLES and role != "sea state"):
        return None
    return Meaning(role, rank, system if role in _WAVE_ROLES else TOTAL)


def _without_key(words: list[str], title: str, system: str) -> Meaning | None:
    """Return the role of a title such as "UTC", "Swell (m)" or "from_deg", which is all fillers."""
    every = set(title_words(title))
    if set(words) & {"utc", "gmt", "lt"}:
        return Meaning("time", _LOOSE_RANK)
    if set(words) & {"kn", "kt", "kts", "knots"} and not set(words) & _WAVE_WORDS:
        return Meaning("speed", _LOOSE_RANK)
    if set(words) & _WAVE_WORDS or ("from" in words and "deg" in every):
        for role, units in (("direction", "from deg degrees"), ("height", "m ft metres meters feet"), ("period", "s")):
            if every & _set(units):
                return Meaning(role, _LOOSE_RANK, system)
    return None


def meanings_of(titles: Sequence[str]) -> list[Meaning | None]:
    """Return each title's meaning. MM is the month after a year, and the minute after an hour."""
    meanings = [meaning_of(title) for title in titles]
    for column, title in enumerate(titles[1:], start=1):
        before = meanings[column - 1]
        if title_words(title)[:1] == ("mm",) and before and before.role in ("year", "day", "hour"):
            meanings[column] = Meaning("minute" if before.role == "hour" else "month", 0)
    return meanings


def title_score(titles: Sequence[str]) -> int:
    """Return how many different things a row names."""
    axes = {axis_of(title) for title in titles} - {None, POSITION}
    return len({(meaning.role, meaning.system) for meaning in meanings_of(titles) if meaning}) + len(axes)
