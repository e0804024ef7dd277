"""Readers of users' files, and bundled and generated data sets."""

from dppexp.data.images import read_image
from dppexp.data.matrices import read_matrix
from dppexp.data.patterns import ReadingRemark, read_pattern
from dppexp.data.pictures import Picture, bundled_picture
from dppexp.data.pictures_generated import generated_picture
from dppexp.data.reference_patterns import reference_pattern

__all__ = [
    "Picture",
    "ReadingRemark",
    "bundled_picture",
    "generated_picture",
    "read_image",
    "read_matrix",
    "read_pattern",
    "reference_pattern",
]
