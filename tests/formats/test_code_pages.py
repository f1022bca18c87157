"""Small files in old code pages, which hold only a name or two."""

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.cells import find_separator
from shiproute.formats.text import decode, decode_text


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("上海 深圳 中远海运 连云港", "gbk"),
        ("부산 인천 광양 현대상선", "cp949"),
        ("東京 横浜 シンガポール 日本丸", "cp932"),
        ("Новороссийск Находка ВЛАДИВОСТОК", "cp1251"),
        ("Πειραιάς Θεσσαλονίκη", "cp1253"),
        ("Kołobrzeg", "cp1250"),
        ("Ålesund Ærø Conceição CORUÑA N/mm² µm/m", "cp1252"),
    ],
)
def test_one_name_is_enough(names, encoding):
    for name in names.split():
        text = f'name = "{name}"\n'
        assert "code page" in decode(text.encode(encoding), "a").warnings[0]
        assert decode_text(text.encode(encoding), "a") == text


def test_a_doubtful_guess_is_refused_where_no_warning_can_be_shown():
    with pytest.raises(InputError, match=r"ship\.toml, line 2: .*Save it as UTF-8"):
        decode_text('\nname = "宁波"\n'.encode("gbk"), "ship.toml")


def test_a_lone_decimal_comma_among_words_is_no_separator():
    assert find_separator("voyage;date;damage\nV1;2024-01-15;0,001\nV2;2024-02-15;0,002\n") == ";"
