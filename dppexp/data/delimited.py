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
_SAMPLE_LINES, _SAMPLE_BYTES = 400, 60_000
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
    """The text with plain line ends, and whether its code page is a guess."""
    encoding = encoding or next((e for mark, e in _MARKS.items() if data.startswith(mark)), None)
    if not encoding and data[:200].count(0) > len(data[:200]) / 3:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    guessed = False
    try:
        if encoding or not data.isascii():
            data = data.decode(encoding or "utf-8").lstrip("\ufeff").encode()
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or cp1252") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"the text is not valid {encoding}; check `encoding=`") from None
        data, guessed = data.decode("cp1252", errors="replace").encode(), True
    data = data.rstrip(b"\0\x1a")
    if b"\0" in data:
        raise InputError("this is neither text nor an xlsx, NumPy, MATLAB or R file")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data, guessed


def _first_lines(data: bytes, skip: int) -> list[str]:
    """Enough lines to show the layout; few of them if they are long."""
    stream, lines = io.BytesIO(data), list[str]()
    while len(lines) < skip + (_SAMPLE_LINES if stream.tell() < _SAMPLE_BYTES else 8):
        if not (line := stream.readline()):
            break
        lines.append(line.decode().rstrip("\n"))
    if not any(line.strip() for line in lines):
        raise InputError("the file is empty")
    return lines


def _parse(data: bytes, found: layout.Layout, decimal: str) -> pd.DataFrame:
    """The rows that are not empty, indexed by line."""
    body = data.split(b"\n", found.skip)[-1]
    if found.has_comments and (b"#" in body or b"%" in body):
        body = re.sub(f"(?m)^{layout.COMMENT}.*".encode(), b"", body)
    # Spare columns take in trailing delimiters, and show which rows have too many cells.
    first = next((line for line in io.BytesIO(body) if line.strip()), b"")
    width = len(found.names)
    spare = max(width, 0 if found.delimiter == " " else first.count(found.delimiter.encode())) + 2
    try:
        with warnings.catch_warnings(action="ignore"):  # of columns that mix numbers and text
            cells = pd.read_csv(
                io.BytesIO(body),
                sep=r"\s+" if found.delimiter == " " else found.delimiter,
                decimal="." if decimal == found.delimiter else decimal,
                names=range(spare),
                index_col=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
    except pd.errors.ParserError as error:
        raise InputError(_explained(str(error), found.skip)) from None
    cells.index += found.skip + 1
    filled = cells.notna()
    overflowing = filled.iloc[:, width:].any(axis=1)
    if overflowing.any():
        raise InputError(_TOO_WIDE.format(overflowing.idxmax()))
    return cells.iloc[:, :width][filled.any(axis=1) | _spells_missing(body, filled)]


def _spells_missing(body: bytes, filled: pd.DataFrame) -> np.ndarray:
    """Which rows without a value say NA, and so are missing data and not empty lines."""
    spelt = np.zeros(len(filled), bool)
    blank = np.flatnonzero(~filled.any(axis=1))
    if len(blank) and re.search(rb"(?i)n/?a|null|none", body):
        lines = body.split(b"\n")
        spelt[blank] = [bool(re.search(rb"\w", lines[row])) for row in blank]
    return spelt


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
