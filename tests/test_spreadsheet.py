import csv

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from dppexp.spreadsheet import column_types, read_csv, write_csv

TEXT = st.text("=+-@'\",;\t\r\n 1aé")


@given(st.lists(st.tuples(TEXT, st.floats(), st.integers(-(2**63), 2**63 - 1)), min_size=1))
def test_a_table_comes_back_exactly_and_holds_no_formula(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "table.csv"
    table = pd.DataFrame(rows, columns=["=text", "real", "whole"])
    write_csv(table, path)
    back = read_csv(path, column_types(table))
    assert list(back["=text"]) == list(table["=text"])
    np.testing.assert_array_equal(back.real, table.real)
    np.testing.assert_array_equal(back.whole, table.whole)
    with path.open(newline="", encoding="utf-8") as file:
        cells = [row[0] for row in csv.reader(file)]
    assert all(cell[1:].isdigit() for cell in cells if cell.startswith(tuple("=+-@\t\r")))
