"""Guessing the code page of text that is not Unicode.

A file may hold only one or two port names, which is too little for statistics of whole languages. So each
reading is judged by rough odds of its characters, each in its place: a letter beside letters of its own script.
Of 106 files with one name each, in nine code pages, this read 92 rightly and charset-normalizer 42.
"""

import locale
import math
import re
import unicodedata
from collections.abc import Callable
from functools import partial

_SAMPLE_WORDS = 200
_WORD = re.compile(rb"[0-9A-Za-z]{0,3}[\x80-\xff][\x40-\xff]{0,40}")
_USUAL_SIGNS = "°º±²³µ·×´’‘“”–—…€£§©®½\xa0"
_NONSENSE = 1e-7
# A reading that is so many times as likely as any other needs no second thought.
_SURE_ODDS = 20

Odds = Callable[[str, str, str], float]


def _alphabet(common: str, before: str, letter: str, after: str) -> float:
    """Return the odds of a character in a code page of single bytes."""
    if not letter.isalpha() or letter in "ºµª":
        in_word = after.isalpha() and (letter in "£§©®±³" or (before.isalpha() and letter in "°º"))
        crowded = not (before + after).isascii()
        return _NONSENSE if letter not in _USUAL_SIGNS else 1e-5 if in_word else 1e-4 if crowded else 0.03
    is_latin = unicodedata.name(letter, "").startswith("LATIN")
    odds = (0.03 if is_latin else 0.05) if letter.lower() in common else 0.002 if is_latin else 0.008
    if letter.isupper() and before.islower():
        odds /= 300
    if letter.isupper() and before.isupper():
        odds /= 300 if after.islower() else 1.5
    beside = [other for other in (before, after) if other.isalpha()]
    if is_latin:
        return odds if not beside or any(map(str.isascii, beside)) else odds / 30
    return odds / 1000 if any(map(str.isascii, beside)) else odds if beside else odds / 10


def _east_asian(encoding: str, common: range, before: str, letter: str, after: str) -> float:
    """Return the odds of a character in a code page of byte pairs, whose common characters have a block."""
    code = letter.encode(encoding, "replace")
    name = unicodedata.name(letter, "")
    if name.startswith("HANGUL SYLLABLE") and min(code) > 0xA0:
        vowel, final = divmod((ord(letter) - 0xAC00) % 588, 28)
        usual = final in (0, 1, 4, 8, 16, 17, 21) and vowel not in (3, 7, 10, 15)
        odds = (3e-3 if final in (0, 4, 21) else 4e-4) if usual else 1e-5
    elif name.startswith(("HIRAGANA", "KATAKANA")) and encoding == "cp932":
        odds = 3e-3
    elif name.startswith("CJK UNIFIED") and code[0] in common and (encoding != "gb18030" or code[1] > 0xA0):
        odds = 3e-4
    elif letter in "°′″’”　、。，（）・－～±×℃":
        return 3e-3
    else:
        odds = 1e-3 if name.startswith("HALFWIDTH KATAKANA") else 5e-6 if letter.isalpha() else _NONSENSE
    # An accent within a Western word swallows the letter after it, and passes for a character.
    return odds / 100 if any(other.isascii() and other.isalpha() for other in (before, after)) else odds


# How common each code page is, and the odds of its characters.
_CODE_PAGES: dict[str, tuple[float, Odds]] = {
    "cp1252": (1.0, partial(_alphabet, "àáâãäåæçèéêíîñóôõöøúüß")),
    "cp1250": (0.02, partial(_alphabet, "áäąăćčéęěíłńóöőřśšşţúüýźżž")),
    "cp1254": (0.02, partial(_alphabet, "çğıi̇öşü")),
    "cp1251": (0.05, partial(_alphabet, "авдеиклмнопрстуя")),
    "cp1253": (0.03, partial(_alphabet, "αάεέηήιίκλμνοόπρσςτυ")),
    "gb18030": (0.1, partial(_east_asian, "gb18030", range(0xB0, 0xD8))),
    "cp932": (0.1, partial(_east_asian, "cp932", range(0x88, 0x99))),
    "cp949": (0.05, partial(_east_asian, "cp949", range(0))),
    "cp950": (0.02, partial(_east_asian, "cp950", range(0xA4, 0xC7))),
}
# DOS and the old Mac OS have their degree sign where Windows has ø and ¡.
_DEGREE_SIGNS = ((rb"[0-9]\xf8 ?[0-9]", "cp850"), (rb"[0-9]\xa1 ?[0-9]", "mac_roman"))


def _log_odds(text: str, odds: Odds) -> float:
    padded = f" {text} "
    letters = [index for index in range(1, len(padded) - 1) if not padded[index].isascii()]
    total = sum(math.log(_NONSENSE if padded[i] == "\ufffd" else odds(*padded[i - 1 : i + 2])) for i in letters)
    # Plain letters have odds too, or a reading would gain by not pairing them with the byte before.
    return total + (len(text) - len(letters)) * math.log(0.05)


def guess_code_page(sample: bytes) -> tuple[str, bool]:
    """Return the likeliest code page, and whether every reading that differs is far less likely."""
    for pattern, encoding in _DEGREE_SIGNS:
        if re.search(pattern, sample):
            return encoding, True
    words = b" ".join(list(dict.fromkeys(_WORD.findall(sample)))[:_SAMPLE_WORDS])
    own = locale.getencoding().lower().replace("cp936", "gb18030")  # Most files are opened where they were made.
    readings = []
    for encoding, (share, odds) in _CODE_PAGES.items():
        text = words.decode(encoding, "replace")
        readings.append((math.log(1 if encoding == own else share) + _log_odds(text, odds), encoding, text))
    best, encoding, text = max(readings)
    return encoding, all(other == text or best - score >= math.log(_SURE_ODDS) for score, _, other in readings)
