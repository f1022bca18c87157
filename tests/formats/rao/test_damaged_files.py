"""Files that are cut short, altered or too large give a result or a refusal."""

import contextlib
import io
import random
import zipfile

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.rao import reading
from shiproute.formats.rao.reading import looks_like_raos, read_rao_file, read_raos
from shiproute.formats.workbook import is_workbook, read_sheets
from shiproute.ship.rao_checks import rao_warnings
from tests.formats.rao.synthetic import FILES, HEADINGS, long_table, orcaflex
from tests.formats.rao.test_tables import LAYOUTS, text_of, workbook_of

PIECES = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "nan",
    "9" * 30,
    "*****",
    "\n",
    ",",
    '"',
    "#",
    "x",
    "[",
    "(1+2j)",
    "é",
]
BOOK = workbook_of({"RAO": [line.split(",") for line in long_table().splitlines()]})


def altered(text, chance):
    for _ in range(chance.randint(1, 3)):
        lines = text.split("\n")
        at = chance.randrange(min(len(lines), chance.choice([15, 10**6])))
        if chance.random() < 0.3:
            lines[at : at + 1] = chance.choice([[], [lines[at]] * 2, [chance.choice(lines)]])
        else:
            start = chance.randint(0, len(lines[at]))
            lines[at] = lines[at][:start] + chance.choice(PIECES) + lines[at][start + chance.choice([0, 1, 5, 12]) :]
        text = "\n".join(lines)
    return text


def read_or_refuse(path):
    assert looks_like_raos(path) in (True, False)
    try:
        rao_warnings(read_raos(path).raos, speed_kn=15)
    except InputError as error:
        assert str(error).startswith(path.name)


@pytest.mark.parametrize("name", FILES)
def test_altered_files(saved, name):
    text, chance = FILES[name](), random.Random(name)
    for _ in range(40):
        read_or_refuse(saved(altered(text, chance), name))


def test_altered_tables(saved):
    chance = random.Random(1)
    for rows, _ in list(LAYOUTS.values()) * 8:
        read_or_refuse(saved(altered(text_of(rows), chance)))


@pytest.mark.parametrize("name", FILES)
def test_a_file_cut_short_is_refused_unless_what_is_left_is_a_whole_file(saved, name):
    text, chance = FILES[name](), random.Random(name)
    whole = read_rao_file(saved(text, name)).raos()
    for end in [*chance.sample(range(len(text)), 40), *range(len(text) - 15, len(text))]:
        with contextlib.suppress(InputError):
            file = read_rao_file(saved(text[:end], name))
            if file.raos() == whole:
                continue
            if name.endswith(".csv"):  # A table has no mark at its end, and can stop after any row.
                assert "\n" in text[end - 1 : end + 1] or "cut short" in " ".join(file.warnings())
            else:  # These can stop after any frequency.
                assert name in ("ship.4", "pdstrip.out") and "\n" in text[end - 1 : end + 3]
                assert [list(rao.heading_deg) for rao in file.raos()] == [list(HEADINGS)] * len(whole)


@pytest.mark.parametrize(
    ("extra", "reason"),
    [
        ("Extra: !!python/object/apply:print [1]\n", "line 4: YAML tags"),
        ("Extra: " + "[" * 40 + "]" * 40 + "\n", "nested deeper"),
        ("Extra: " + "[" * 50_000 + "]" * 50_000 + "\n", "nest"),
        (
            "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12)),
            "more than the limit",
        ),
        ("Extra: &self [*self]\n", "refers to nothing"),
    ],
    ids=["tag", "nesting", "deep nesting", "aliases", "cycle"],
)
def test_yaml_is_only_data(saved, extra, reason):
    with pytest.raises(InputError, match=reason):
        read_rao_file(saved(orcaflex().replace("General:", extra + "General:"), "ship.yml"))


def with_sheet(change):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as old, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/sheet" in name else old.read(name))
    return copy.getvalue()


def test_sheets_keep_their_row_numbers():
    (table,) = read_sheets(workbook_of({"Empty": [], "Mine": [["a", 1.5], [], [2, None, "c"]]}), "book.xlsx")
    assert [row.cells for row in table.rows] == [("a", "1.5"), ("2", "", "c")]
    assert table.place(table.rows[1]) == 'book.xlsx, sheet "Mine", line 3'
    assert is_workbook(BOOK) and not is_workbook(b"a,b\n")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda sheet: sheet + b" " * 65_000_000, "unpacks to more than"),
        (lambda sheet: sheet.replace(b'r="E61"', b'r="XFD1048576"'), "span more than"),
        (lambda sheet: sheet[:3000], "damaged"),
    ],
    ids=["large", "far cell", "cut"],
)
def test_workbooks_have_limits(saved, change, reason):
    with pytest.raises(InputError, match=reason):
        read_rao_file(saved(with_sheet(change), "book.xlsx"))


def test_altered_workbooks(saved):
    chance = random.Random(2)
    for _ in range(25):
        at = chance.randrange(len(BOOK))
        read_or_refuse(saved(BOOK[:at] + chance.randbytes(2) + BOOK[at + 2 :], "book.xlsx"))
        read_or_refuse(saved(with_sheet(lambda xml: altered(xml.decode(), chance).encode()), "book.xlsx"))
        with pytest.raises(InputError):
            read_rao_file(saved(BOOK[:at], "book.xlsx"))


def test_the_search_for_a_table_has_limits(saved):
    assert read_raos(saved("1,2,3\n" * 100 + "Notes\nMore\n" + long_table())).raos
    with pytest.raises(InputError, match="no RAOs were found"):
        read_raos(saved("1,2,3\n" * 300 + "Notes\nMore\n" + long_table()))
    with pytest.raises(InputError, match="4,100 columns"):
        read_raos(saved("1," * 5000 + "\n"))


def test_large_files_folders_and_missing_files(saved, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_FILE_MB", 1)
    for path, reason in (
        (saved(b"1" * 1_000_001), "limit of 1 MB"),
        (tmp_path, "folder"),
        (tmp_path / "no", "cannot"),
    ):
        assert not looks_like_raos(path)
        with pytest.raises(InputError, match=reason):
            read_rao_file(path)
