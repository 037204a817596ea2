import pytest

from ccq_desktop.model.numbers import NumberError, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12,5", "12.5"),
        ("€ 1.234,50", "1234.5"),
        ("$1,234.50", "1234.5"),
        ("1\xa0200", "1200"),
        ("85%", "85"),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert float(parse_number(text)) == float(value)


@pytest.mark.parametrize("text", ["1,234", "NaN", "inf", "1.2.3", "ten"])
def test_what_is_no_definite_number(text):
    with pytest.raises(NumberError):
        parse_number(text)
