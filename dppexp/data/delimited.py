"""Read delimited text in whatever encoding and dialect it was saved."""

import codecs
import io
import re
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dppexp.data import layout, numerals
from dppexp.data.files import Text
from dppexp.data.tables import Table
from dppexp.errors import InputError, unknown

_DECIMALS = {"point": ".", "comma": ","}
_MARKS = {  # UTF-32's little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE_LINES, _SAMPLE_BYTES = 200, 60_000
_TOO_WIDE = "line {} has more cells than there are columns; check its commas, or `delimiter=`"
_TOTAL = re.compile(r"\s*(grand )?(totals?|sum|mean|average)\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Dialect:
    """What a user says of a text file. Whatever is None is detected."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip: int | None = None

    def __post_init__(self) -> None:
        for field, choices in (("delimiter", layout.DELIMITERS), ("decimal", _DECIMALS)):
            given = getattr(self, field)
            if given is not None and given not in (*choices, *choices.values()):
                raise unknown(field, given, choices)
            object.__setattr__(self, field, choices.get(given, given))
        if self.skip is not None and self.skip < 0:
            raise InputError(f"skip is a number of lines, not {self.skip}")


def read_table(text: Text, dialect: Dialect, is_header: layout.HeaderTest) -> Table:
    data, guessed = _as_utf8(text.data, text.encoding or dialect.encoding)
    lines = _first_lines(data, dialect.skip or 0)
    declared = re.fullmatch(r'"?sep=([;,|\t])"?', lines[0])  # Excel's own convention
    delimiter = text.delimiter or dialect.delimiter or (declared[1] if declared else None)
    found = layout.detect(lines, delimiter, dialect.skip, is_header)
    marks = numerals.decimal_marks(cell for row in found.rows for cell in row)
    if not marks and found.delimiter == ";" and any("," in "".join(row) for row in found.rows):
        marks = {","}  # semicolons are used where the comma is taken
    # A worksheet mixes true numbers with text, so each of its columns speaks for itself.
    sure = len(marks) == 1 and not text.delimiter
    decimal = dialect.decimal or (marks.pop() if sure else None)
    cells, remarks = _without_footer(_parse(data, found, decimal or "."))
    if guessed:
        remarks.append("The text is not UTF-8, and was read as Windows-1252; see `encoding=`.")
    names = (*found.names, *[""] * (cells.shape[1] - len(found.names)))
    return Table(cells, names, "line", decimal, tuple(lines[: found.skip]), tuple(remarks))


def _as_utf8(data: bytes, encoding: str | None) -> tuple[bytes, bool]:
    """The text in UTF-8 with LF or CRLF line ends, and whether its code page is a guess."""
    encoding = encoding or next((e for mark, e in _MARKS.items() if data.startswith(mark)), None)
    if not encoding and data[:200].count(0) > len(data[:200]) / 3:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    guessed = False
    try:
        if encoding:
            data = data.decode(encoding).encode()
        elif not data.isascii():  # mostly in a title, so the rest is spared if it can be
            cut = _SAMPLE_BYTES if data[_SAMPLE_BYTES:].isascii() else len(data)
            start, guessed = _decoded(data[:cut])
            data = b"".join([start.encode(), memoryview(data)[cut:]])
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or cp1252") from None
    except UnicodeError:
        raise InputError(f"the text is not valid {encoding}; check `encoding=`") from None
    if re.search(rb"[\1-\10]", data[:1000]):
        raise InputError("this is neither text nor an xlsx, NumPy, MATLAB or R file")
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a").replace(b"\0", b" ")
    if re.search(rb"\r[^\n]", data[:_SAMPLE_BYTES]):
        data = re.sub(rb"\r*\n|\r", b"\n", data)
    return data, guessed


def _decoded(data: bytes) -> tuple[str, bool]:
    try:
        return data.decode(), False
    except UnicodeError:
        return data.decode("cp1252", errors="replace"), True


def _first_lines(data: bytes, skip: int) -> list[str]:
    """Enough lines to show the layout; few of them if they are long."""
    stream, lines = io.BytesIO(data), list[str]()
    while len(lines) < skip + (_SAMPLE_LINES if stream.tell() < _SAMPLE_BYTES else 8):
        if not (line := stream.readline()):
            break
        lines.append(line.decode().rstrip("\r\n"))
    if not any(line.strip() for line in lines):
        raise InputError("the file is empty")
    return lines


def _parse(data: bytes, found: layout.Layout, decimal: str) -> pd.DataFrame:
    """The rows that are not empty, indexed by line."""
    if found.has_comments and (b"#" in data or b"%" in data):
        data = re.sub(f"(?m)^{layout.COMMENT}.*".encode(), b"", data)
    width = len(found.names)
    try:
        cells = _read_csv(data, found, decimal, found.first_width, low_memory=True)
    except (pd.errors.ParserError, pd.errors.DtypeWarning):
        try:  # slower: room for stray delimiters, and one type for a whole column
            cells = _read_csv(data, found, decimal, found.first_width + 2, low_memory=False)
        except pd.errors.ParserError as error:
            raise InputError(_explained(str(error), found.skip)) from None
    cells.index += found.skip + 1
    filled = np.array([cells[column].notna() for column in cells])
    if (overflowing := filled[width:].any(axis=0)).any():
        raise InputError(_TOO_WIDE.format(cells.index[overflowing.argmax()]))
    keep = filled.any(axis=0)
    if not keep.all():  # a row that says NA is missing data, not an empty line
        lines, blank = data.splitlines()[found.skip :], np.flatnonzero(~keep)
        keep[blank] = [bool(re.search(rb"\w", lines[row])) for row in blank]
        cells = cells[keep]
    return cells.iloc[:, :width]


def _read_csv(
    data: bytes, found: layout.Layout, decimal: str, columns: int, low_memory: bool
) -> pd.DataFrame:
    stream = io.BytesIO(data)
    for _ in range(found.skip):
        stream.readline()
    with warnings.catch_warnings(action="error", category=pd.errors.DtypeWarning):
        return pd.read_csv(
            stream,
            sep=r"\s+" if found.delimiter == " " else found.delimiter,
            decimal="." if decimal == found.delimiter else decimal,
            names=range(max(columns, len(found.names))),
            index_col=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=low_memory,
        )


def _explained(error: str, skip: int) -> str:
    if match := re.search(r"fields in line (\d+)", error):
        return _TOO_WIDE.format(skip + int(match[1]))
    if match := re.search(r"string starting at row (\d+)", error):
        return f"line {skip + int(match[1]) + 1} opens a quote that is never closed"
    return f"cannot read the table: {error.strip()}"


def _without_footer(cells: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Drop the last rows while they are a lone note, or totals."""
    remarks: list[str] = []
    while len(cells) > 1 and cells.shape[1] > 1:
        last = [str(cell) for cell in cells.iloc[-1].dropna()]
        is_note = bool(last) and all(map(numerals.is_word, last)) and len(last) == 1
        if not (is_note or any(map(_TOTAL.fullmatch, last))):
            break
        remarks.insert(0, f"Line {cells.index[-1]} is a note or a total, and was left out.")
        cells = cells.iloc[:-1]
    return cells, remarks
