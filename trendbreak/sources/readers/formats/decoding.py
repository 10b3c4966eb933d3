"""From bytes to text, and the refusal of what is plainly not a table."""

import codecs
import re
import unicodedata

from analytics.errors import InputError
from trendbreak.sources.readers.table import Notes, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"{\\rtf": "a rich-text document",
    b"GRIB": "a gridded GRIB file",
    b"PAR1": "a Parquet file",
    b"MATLAB ": "a MATLAB file",
    b"<stata_dta>": "a Stata file",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\xfd7zXZ": "an xz archive",
    b"version https://git-lfs": "a Git LFS pointer to the data",
}
_WEB_PAGE = re.compile(r"^\s*<(?:!doctype html|html|head|body|table|div|pre|title|h1|meta)\b", re.I)
_UNREADABLE = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f\ud800-\udfff]")
_READABLE = bytes(code for code in range(128) if not _UNREADABLE.match(chr(code)))
_WAY_OUT = "Give a CSV, text, JSON, Excel or NetCDF file."


def decode(content: bytes, encoding: str | None, notes: Notes) -> tuple[str, str]:
    """The text, with plain line ends, and the name of its encoding."""
    for mark, what in _OTHER_FORMATS.items():
        if content.startswith(mark):
            raise InputError(f"The file is {what}, not a table of data. {_WAY_OUT}")
    if not (encoding or _marked(content)) and _has_stray_bytes(content):
        notes.tell("A few bytes are not UTF-8 like the rest, and show as “\ufffd”.")
        content = content.decode(errors="replace").encode()
    encoding = encoding or _marked(content) or _unmarked(content, notes)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Line {line}: the file is damaged, or is not {encoding} text. Get it again, or "
            "choose another encoding.",
            "encoding",
            line=line,
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{quoted(encoding)} is not a known encoding. Try utf-8, utf-16 or cp1252.", "encoding"
        ) from None
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    _require_table_text(text)
    return unicodedata.normalize("NFC", text), encoding


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:2000:2], content[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def _has_stray_bytes(content: bytes) -> bool:
    if content.isascii():
        return False
    text = content[:100_000].decode(errors="replace")
    stray = text.count("\ufffd")
    return 0 < stray < len(text) - len(text.encode("ascii", "ignore")) - stray and stray < 3


def _unmarked(content: bytes, notes: Notes) -> str:
    try:
        content.decode()
    except UnicodeDecodeError:
        encoding = _code_page(content[:100_000])
        notes.tell(
            f"The file is not UTF-8 and was read as {encoding}. If names look wrong, set the "
            "encoding."
        )
        return encoding if _decodes(content, encoding) else "latin-1"
    return "utf-8"


def _code_page(head: bytes) -> str:
    """Western text has accents here and there; other scripts have whole words of high bytes."""
    if not re.search(rb"[\x80-\xff]{4}", head) or b"\0" in head:
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b"\n".join(line for line in head.splitlines() if not line.isascii())
    usual = ["cp1251", "cp1252", "cp1250", "cp1253", "cp932", "gb18030", "cp949", "cp950"]
    best = from_bytes(words, cp_isolation=usual).best()
    return best.encoding if best else "cp1252"


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _require_table_text(text: str) -> None:
    head = text[:4000].lstrip()
    if not head and not text.strip():
        raise InputError("The file is empty. Save or download it again.")
    for number, line in enumerate(text[:4000].split("\n"), 1):
        if _WEB_PAGE.match(line) or (head.startswith("<") and "<html" in line.lower()):
            raise InputError(
                f"Line {number}: the file is a web page (HTML), not data. Open the data file's own "
                "link, and save that.",
                line=number,
            )
    if re.match(r"<\?xml|<[A-Za-z]+>\s*<", head):
        raise InputError(f"Line 1: the file is XML, not a table of data. {_WAY_OUT}", line=1)
    clean = text.isascii() and not text.encode().translate(None, _READABLE)  # which is quicker
    if found := not clean and _UNREADABLE.search(text):
        line_number = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"Line {line_number}: the file is damaged, or is not text: it holds binary data. "
            f"{_WAY_OUT}",
            line=line_number,
        )
