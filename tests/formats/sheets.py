"""Writing small workbooks, and spoiling files, for the tests of table readers."""

import random

from openpyxl import Workbook


def write_workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def spoilt(text, count, seed=0):
    """Yield the text cut short, or with a few of its pieces changed."""
    chance, content = random.Random(seed), text.encode()
    pieces = [
        b"",
        b",",
        b";",
        b" ",
        b"\n",
        b"-",
        b"0",
        b"9e99",
        b'"',
        b"\xff",
        b"#",
        b"<",
        b"x",
        "²".encode(),
        b".",
        b"%",
    ]
    for _ in range(count):
        changed = content[: chance.randrange(len(content))] if chance.random() < 0.2 else content
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(changed) + 1)
            changed = changed[:at] + chance.choice(pieces) + changed[at + chance.choice([0, 1, 1, 4, 20]) :]
        yield changed
