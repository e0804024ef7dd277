"""CSV files whose text stays text when a spreadsheet opens them."""

import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

# A leading quote is guarded too, so that reading can undo the guard exactly.
_FORMULA = re.compile(r"[=+\-@\t\r']")
_NUMBER = re.compile(r"-(\d+\.?\d*(e[+-]?\d+)?|inf)")


def _guard(cell: object) -> object:
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return "'" + cell
    return cell


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write `table` without its index, with a quote before any text that could be a formula."""
    guarded = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        guarded[name] = table[name].astype(object).map(_guard)
    guarded.rename(columns=_guard).to_csv(path, index=False, lineterminator="\r\n")


def column_types(table: pd.DataFrame) -> dict[str, str]:
    """What `read_csv` needs to give `table` back: each column's NumPy type, or `str`."""
    types = table.infer_objects().dtypes
    return {str(name): t.name if t.kind in "biuf" else "str" for name, t in types.items()}


def read_csv(path: Path, types: Mapping[str, str]) -> pd.DataFrame:
    """Undo `write_csv`. Floats come back bit for bit; missing text comes back empty."""
    if not types:
        return pd.DataFrame()
    texts = [name for name, kind in types.items() if kind == "str"]
    table = pd.read_csv(
        path,
        header=0,
        names=list(types),
        dtype=dict(types),
        keep_default_na=False,
        na_values={name: [""] for name in types if name not in texts},
    )
    return table.assign(**{name: table[name].str.removeprefix("'") for name in texts})
