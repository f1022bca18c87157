"""Bytes to text: the one place that decodes."""

import codecs
import contextlib
import re
from dataclasses import dataclass, replace

from shiproute.base.errors import InputError
from shiproute.formats.code_pages import guess_code_page

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w-]{1,30})["']""")
# East Asian byte pairs that happen to be UTF-8 mostly give letters of rare scripts.
_RARE_LETTERS = re.compile(
    r"[\u01c0-\u01ff\u0220-\u02af\u0340-\u037f\u03d0-\u03ff\u0460-\u048f\u04fa-\u05cf\u0700-\u07ff]"
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_NOT_IN_NAMES = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]+")
_SAMPLE_BYTES = 65_536


@dataclass(frozen=True)
class Decoded:
    """A file's text, with a warning if its letters rest on a guess. Another may be as good if `in_doubt`."""

    text: str
    warnings: tuple[str, ...] = ()
    in_doubt: bool = False


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Digits and separators in UTF-16 have a zero in every second byte.
    sample = content[:4096].rstrip(b"\0")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode(content: bytes, source: str) -> Decoded:
    if encoding := _marked_encoding(content):
        try:
            return Decoded(content.decode(encoding))
        except UnicodeError as error:
            raise InputError(f"{source}: not readable as {encoding.upper()} text. Is it damaged?") from error
    # Valid UTF-8 is no accident, whereas editors often leave an outdated XML declaration.
    declared = _DECLARED.match(content[:1000])
    for encoding in ("utf-8", declared[1].decode() if declared else "utf-16"):
        if not encoding.lower().startswith(("utf-16", "utf-32")):
            with contextlib.suppress(UnicodeError, LookupError):
                return Decoded(content.decode(encoding))
    # In a code page, pairs of bytes that happen to be UTF-8 are far rarer than those that are not.
    text = content.decode("utf-8", errors="replace")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - text.count("\ufffd")
    if sound >= 2 * text.count("\ufffd") and not _RARE_LETTERS.search(text[:_SAMPLE_BYTES]):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        return Decoded(text, (f"{source}, line {line}: a character is damaged, and shows as \ufffd.",))
    first = max(0, content.rfind(b"\n", 0, len(text[: text.index("\ufffd")].encode())))
    encoding, is_sure = guess_code_page(content[first : first + 4 * _SAMPLE_BYTES])
    text = content.decode(encoding, errors="replace")
    if not re.search(r"[^\x00-\x7f°º´’”–\xa0]|(?<![0-9])[°º´’”–]{2}", text):
        return Decoded(text)
    warning = f"{source}: read as code page {encoding}. If names look wrong, save the file as UTF-8."
    return Decoded(text, (warning,), in_doubt=not is_sure)


def decode(content: bytes, source: str) -> Decoded:
    """Return the text of a file in any usual encoding, refusing a binary one. `source` names it."""
    decoded = _decode(content, source)
    # Old programs end a file with Ctrl-Z, or pad it with zeros.
    text = decoded.text.lstrip("\ufeff").rstrip("\0\x1a")
    sample = text[:_SAMPLE_BYTES]
    if "\0" in text or len(_CONTROLS.findall(sample)) > 2 + len(sample) / 50:
        raise InputError(f"{source}: this is not a text file, or it is damaged.")
    return replace(decoded, text=text)


def decode_text(content: bytes, source: str) -> str:
    """Return the text alone, for callers that have nowhere to show a warning. A doubtful guess is refused."""
    decoded = decode(content, source)
    if decoded.in_doubt and (found := re.search(r"[^\x00-\x7f]+", decoded.text)):
        line = decoded.text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{source}, line {line}: the file is not UTF-8, and {quoted(found[0])} may be other letters in another"
            " code page. Save it as UTF-8."
        )
    return decoded.text


def clean_name(name: str) -> str:
    """Return a name as one trimmed line, with a space for characters that XML cannot hold."""
    return _NOT_IN_NAMES.sub(" ", name).strip()


def quoted(text: str) -> str:
    """Return a short excerpt of what the user wrote, for a message."""
    text = clean_name(text[:200])
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'
