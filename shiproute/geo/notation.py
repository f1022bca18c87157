"""Positions as navigators type and read them."""

import re
from dataclasses import dataclass

from shiproute.base.errors import InputError

_COMPASS_POINTS = (
    *("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE"),
    *("S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"),
)
_LONGEST_TEXT = 100

# What keyboards and word processors put in place of ° ' " and the minus.
_PLAIN_MARKS = str.maketrans(
    {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # The full-width forms of East Asia.
    | dict.fromkeys("º˚⁰∘*度", "°")
    | dict.fromkeys("′’‘´`ʹʼ分", "'")
    | dict.fromkeys("″”“ʺ¨秒", '"')
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)
_WORDS = re.compile(r"(?<![A-Z])(NORTH|SOUTH|EAST|WEST|DEG(?:REES?)?|MIN(?:UTES?)?|SEC(?:ONDS?)?)(?![A-Z])")
_WORD_MARKS = {"DEG": "°", "MIN": "'", "SEC": '"'}
_FOREIGN_SIDES = {
    "N": r"北[纬緯]|С\. ?Ш\.",
    "S": r"南[纬緯]|Ю\. ?Ш\.",
    "E": r"[东東][经経經]|В\. ?Д\.",
    "W": r"西[经経經]|З\. ?Д\.",
}
_NUMBER = r"(?:[0-9]+(?:[.,][0-9]+)?)"
_ANGLE = re.compile(
    rf"""(?P<before>[NSEW])?\ ?(?P<sign>[+-])?\ ?
    (?P<degrees>{_NUMBER}|\.[0-9]+)
    (?:(?:\ ?[°:]\ ?|\ -\ |[ -])(?P<minutes>{_NUMBER})
        (?:(?:\ ?[':]\ ?|\ -\ |[ -])(?P<seconds>{_NUMBER})(?:\ ?")?|\ ?')?
    |\ ?°)?
    (?:[ ,]?\ ?(?P<after>[NSEW]))?""",
    re.VERBOSE,
)
# The exponent must have a sign, since E is also a hemisphere.
_SCIENTIFIC = re.compile(r"(?P<sign>[+-])?(?P<degrees>[0-9](?:[.,][0-9]+)?E[+-][0-9]{1,3})")
_LABELLED = re.compile(r"LAT(?:ITUDE)?[ .:=]*(.+?)[ ,;/]*(?:LON(?:G|GITUDE)?|LNG)[ .:=]*(.+)")


@dataclass(frozen=True)
class _Angle:
    """An angle as it was written, before anyone knows which coordinate it is."""

    text: str
    sign: str
    letter: str
    parts: tuple[str, ...]

    @property
    def shape(self) -> tuple[int, bool]:
        return len(self.parts), "°" in self.text


def _plain(text: str) -> str:
    text = " ".join(text.translate(_PLAIN_MARKS).upper().split()).replace("''", '"')
    text = _WORDS.sub(lambda word: _WORD_MARKS.get(word[0][:3], word[0][0]), text)
    if not text.isascii():
        for letter, words in _FOREIGN_SIDES.items():
            text = re.sub(words, letter, text)
    if "M" in text:  # As in 49d42m00sN. A last S could be seconds or south, and is left to be refused.
        text = re.sub(r"(?<=[0-9])D ?([0-9]+)M ?([0-9.,]+)S(?= ?[NSEW](?![0-9]))", r"°\1'\2″", text).replace("″", '"')
        text = re.sub(r"(?<=[0-9])D ?([0-9.,]+)M(?! ?[0-9.,]+S)", r"°\1'", text)
    # Charts and almanacs put the mark before the decimals: 49°42'.5.
    return re.sub(r"""([°'"])(\.[0-9]+)""", r"\2\1", text)


def _scan(text: str) -> _Angle | None:
    if match := _SCIENTIFIC.fullmatch(text):
        return _Angle(text, match["sign"] or "", "", (match["degrees"].replace(",", "."),))
    match = _ANGLE.fullmatch(text) if len(text) <= _LONGEST_TEXT else None
    if not match or (match["before"] and match["after"]):
        return None
    parts = tuple(part.replace(",", ".") for part in match.group("degrees", "minutes", "seconds") if part)
    if any(float(part) % 1 for part in parts[:-1]):
        return None
    return _Angle(text, match["sign"] or "", match["before"] or match["after"] or "", parts)


def _unpacked(angle: _Angle, degree_digits: int) -> tuple[str, ...]:
    """Split 4942.0N into degrees and minutes. Without its letter it could be metres, or minutes of arc."""
    whole, point, decimals = angle.parts[0].partition(".")
    if len(angle.parts) > 1 or not angle.letter or "°" in angle.text:
        return angle.parts
    if len(whole) in (4, degree_digits + 2):
        return whole[:-2], whole[-2:] + point + decimals
    if len(whole) == degree_digits + 4:
        return whole[:-4], whole[-4:-2], whole[-2:] + point + decimals
    return angle.parts


def _degrees(angle: _Angle, what: str, letters: str, degree_digits: int) -> float:
    if angle.letter and angle.letter not in letters:
        raise InputError(f"{what} {angle.text} has the letter {angle.letter}, not {' or '.join(letters)}.")
    if angle.sign and angle.letter and (angle.sign == "-") != (angle.letter == letters[1]):
        raise InputError(f"{what} {angle.text} has a sign and a letter that disagree. Give only one.")
    degrees, *sixtieths = (float(part) for part in _unpacked(angle, degree_digits))
    for power, (unit, value) in enumerate(zip(("minutes", "seconds"), sixtieths, strict=False), start=1):
        if value >= 60:
            raise InputError(f"{what} {angle.text} has {value:g} {unit}; they must be under 60.")
        degrees += value / 60**power
    return 0.0 - degrees if angle.sign == "-" or angle.letter == letters[1] else degrees


def _latitude(angle: _Angle) -> float:
    lat = _degrees(angle, "latitude", "NS", 2)
    if abs(lat) > 90:
        raise InputError(f"latitude {angle.text} is beyond 90°.")
    return lat


def _longitude(angle: _Angle) -> float:
    lon = _degrees(angle, "longitude", "EW", 3)
    limit = 180 if angle.letter == "W" else 360
    if abs(lon) > limit:
        raise InputError(f"longitude {angle.text} is beyond {limit}°.")
    return lon - 360 if lon >= 180 else lon + 360 if lon < -180 else lon


def _unreadable(text: str, what: str, examples: str) -> InputError:
    if not text.strip():
        return InputError(f"the {what} is missing.")
    return InputError(f'"{" ".join(text[:60].split())}" is not a {what}. Write it like {examples}.')


def parse_latitude(text: str) -> float:
    """Return degrees north from 49°42.0'N, 49 42.0 N, N49-42.0, 49°42'00", 4942.0N or 49.7."""
    if angle := _scan(_plain(text)):
        return _latitude(angle)
    raise _unreadable(text, "latitude", "49°42.0'N, 49 42.0 N or 49.7")


def parse_longitude(text: str) -> float:
    """Return degrees east in [-180, 180) from the notations of `parse_latitude`, or from 0 to 360."""
    if angle := _scan(_plain(text)):
        return _longitude(angle)
    raise _unreadable(text, "longitude", "006°30.0'W, 6 30.0 W or -6.5")


def _pairs(text: str) -> list[tuple[_Angle, _Angle]]:
    """Return every way of cutting the text into two angles."""
    text = _plain(text).strip("()[] ")
    if len(text) > _LONGEST_TEXT:
        return []
    if labelled := _LABELLED.fullmatch(text):
        first, second = _scan(labelled[1]), _scan(labelled[2])
        return [(first, second)] if first and second else []
    pairs = []
    for cut in re.finditer(r" ?[,;/] ?|(?<=[NSEW]) ?- ?| |(?<=[NSEW])|(?=[NSEW])", text):
        first, second = _scan(text[: cut.start()]), _scan(text[cut.end() :])
        if not (first and second) or bool(first.letter) != bool(second.letter):
            continue
        # A lone space or comma also occurs within an angle, so there the halves must be written alike.
        if first.letter or cut[0] not in (" ", ",") or first.shape == second.shape:
            pairs.append((first, second))
    # In 49N -6E the dash is a sign; in 49N - 6E and 49N-6E it only stands between the two.
    if re.search(r"[NSEW] -[0-9]", text):
        pairs = [pair for pair in pairs if pair[1].sign]
    return pairs


def parse_position(text: str, longitude_first: bool = False) -> tuple[float, float]:
    """Return latitude and longitude from one string. Latitude is first, unless the letters say otherwise."""
    positions, errors = set(), []
    for first, second in _pairs(text):
        if (first.letter in "EW" and second.letter in "NS") if first.letter else longitude_first:
            first, second = second, first
        try:
            positions.add((_latitude(first), _longitude(second)))
        except InputError as error:
            errors.append(error)
    if len(positions) == 1:
        return positions.pop()
    if positions:
        raise InputError(f"position {text.strip()} can be read in several ways. Add N or S, and E or W.")
    raise errors[0] if errors else _unreadable(text, "position", "49°42.0'N 006°30.0'W or 49.7, -6.5")


def angle_form(text: str) -> tuple[str, int] | None:
    """Return the hemisphere letter, if any, and how many numbers an angle has; None for other text."""
    angle = _scan(_plain(text))
    return (angle.letter, len(angle.parts)) if angle else None


def _format(degrees: float, letters: str, degree_digits: int, decimals: int) -> str:
    # Rounding comes before the split, so that 59.96' carries into the degrees.
    steps_per_minute = 10**decimals
    steps = round(abs(float(degrees)) * 60 * steps_per_minute)
    whole, rest = divmod(steps, 60 * steps_per_minute)
    minutes = f"{rest / steps_per_minute:0{decimals + 3 if decimals else 2}.{decimals}f}"
    return f"{whole:0{degree_digits}d}°{minutes}'{letters[1] if degrees < 0 and steps else letters[0]}"


def format_latitude(lat: float, decimals: int = 1) -> str:
    """Return a latitude like 49°42.0'N, with so many decimals of a minute."""
    return _format(lat, "NS", 2, decimals)


def format_longitude(lon: float, decimals: int = 1) -> str:
    """Return a longitude like 006°30.0'W. One beyond 180° is brought round the globe first."""
    return _format(lon if abs(lon) <= 180 else (lon + 180) % 360 - 180, "EW", 3, decimals)


def format_position(lat: float, lon: float) -> str:
    """Return a position like 49°42.0'N 006°30.0'W."""
    return f"{format_latitude(lat)} {format_longitude(lon)}"


def compass_point(deg: float) -> str:
    """Return the nearest of the 16 points of the compass."""
    return _COMPASS_POINTS[int((deg % 360) / 22.5 + 0.5) % 16]
