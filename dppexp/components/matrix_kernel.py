"""`kernel=file`: a user's matrix."""

from pathlib import Path
from typing import Literal

from dppexp.data.matrices import read_matrix
from dppexp.errors import InputError
from dppexp.finite.dpp import FiniteDPP, Source


def from_file(
    path: Path, form: Literal["marginal", "likelihood", "features"], variable: str | None = None
) -> FiniteDPP:
    """The matrix as it stands: `size` and `expected_size` play no part."""
    matrix = read_matrix(path, variable)
    try:
        return Source(form, (matrix,)).build()
    except InputError as error:
        raise InputError(f"{path.name}, read as kernel.form={form}: {error}") from None
