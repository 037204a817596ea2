"""Bytes to text."""

import codecs
import re

from ccq_desktop.model.problems import refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
    "mac_roman": "Mac Western",
    "cp850": "DOS Western",
}
_SAVE_AGAIN = 'Open it in Excel, and save it as .xlsx or as "CSV UTF-8".'
# What Western text read as Western never has: a run of accented letters, or a symbol inside a word.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[^\W\d][¡-©«-¬®-³µ¶¸¹¼-¿×÷ƒ‚„†‡ˆ‰Ÿ]+[^\W\d]|[a-z][ŠŒŽ]")


def decode(data: bytes, file: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, and a remark if the encoding had to be judged. `encoding` is for files that mark none."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    remark = ""
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        lenient = data.decode("utf-8", "replace")
        if marked or (not encoding and len(re.findall("[^\0-\x7f]", lenient)) >= 2 * lenient.count("\ufffd")):
            line = data.count(b"\n", 0, error.start) + 1
            message = "The file is Unicode, but this line holds a damaged character."
            raise refusal(message, "Type the line again, and save.", f"{file}, line {line}") from None
        text, remark = _from_code_page(data, file, encoding)
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if 0 < text.count("\0") < 5:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise refusal("This line holds a null character.", _SAVE_AGAIN, f"{file}, line {line}")
    if "\0" in text:
        raise refusal("This is not a spreadsheet or a text table.", _SAVE_AGAIN, file)
    return text, remark


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _from_code_page(data: bytes, file: str, encoding: str | None) -> tuple[str, str]:
    name = encoding or _likeliest_page(data)
    try:
        text = data.decode(name)
    except (LookupError, UnicodeError):
        message = (
            f'This cannot be read as "{name}".' if encoding else "This is not a spreadsheet or a text table."
        )
        raise refusal(message, _SAVE_AGAIN, file) from None
    word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)
    if encoding or not word:
        return text, ""
    return text, (
        f"The file does not say how its letters are encoded. It was read as {CODE_PAGES.get(name, name)} "
        f'({name}), which gives "{word[0]}". If that is wrong, choose another encoding.'
    )


def _likeliest_page(data: bytes) -> str:
    """Statistics are poor on a short table of names, so Western stands unless it reads as nonsense."""
    from charset_normalizer import from_bytes

    western = data.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    best = from_bytes(data, cp_isolation=list(CODE_PAGES), threshold=0.5).best()
    return best.encoding if best else "cp1252"
