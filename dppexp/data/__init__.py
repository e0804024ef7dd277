"""Readers of users' files, and bundled and generated data sets."""

from dppexp.data.images import read_image
from dppexp.data.pictures import Picture, bundled_picture
from dppexp.data.pictures_generated import generated_picture

__all__ = ["Picture", "bundled_picture", "generated_picture", "read_image"]
