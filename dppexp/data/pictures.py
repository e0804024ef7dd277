"""Images with a name and a credit: scikit-image's photographs and users' files."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib.resources import files
from pathlib import Path

from dppexp.arrays import Array
from dppexp.data.images import read_image
from dppexp.errors import InputError, unknown

# Only files inside scikit-image's wheel: its other pictures would be downloaded.
_BUNDLED = {
    "astronaut": ("astronaut.png", "NASA, public domain"),
    "brick": ("brick.png", "CC0Textures, CC0"),
    "camera": ("camera.png", "Lav Varshney, CC0"),
    "chelsea": ("chelsea.png", "Stefan van der Walt, CC0"),
    "coffee": ("coffee.png", "Rachel Michetti, CC0"),
    "grass": ("grass.png", "linolafett, CC0"),
    "gravel": ("gravel.png", "CC0Textures, CC0"),
    "hubble": ("hubble_deep_field.jpg", "NASA, public domain"),
    "rocket": ("rocket.jpg", "SpaceX, public domain"),
    "tissue": ("ihc.png", "CMMI, no known copyright restrictions"),
}


@dataclass(frozen=True, eq=False)
class Picture:
    """Floats in [0, 1], (h, w) or (h, w, 3), with what to call them and whom to thank."""

    pixels: Array
    name: str
    credit: str

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Put the picture's name before any `InputError` raised inside this block."""
        try:
            yield
        except InputError as error:
            raise type(error)(f"{self.name}: {error}") from None

    def prepared(
        self, size: int | None = None, shrink: int | None = None, grey: bool = False
    ) -> Picture:
        """Average `shrink` × `shrink` blocks, keep the central `size` × `size`, then drop colour.

        By default the picture shrinks as far as `size` allows.

        >>> bundled_picture("chelsea").prepared(size=64, grey=True).pixels.shape
        (64, 64)
        """
        pixels, shortest = self.pixels, min(self.pixels.shape[:2])
        for option, value in (("size", size), ("shrink", shrink)):
            if value is not None and not 1 <= value <= shortest:
                raise InputError(f"{self.name}: {option} must be from 1 to {shortest}, not {value}")
        shrink = shrink or shortest // (size or shortest)
        height, width = pixels.shape[0] // shrink, pixels.shape[1] // shrink
        if shrink > 1:
            blocks = pixels[: height * shrink, : width * shrink]
            pixels = blocks.reshape(height, shrink, width, shrink, *pixels.shape[2:]).mean((1, 3))
        if size is not None:
            if size > min(height, width):
                raise InputError(f"{self.name}: shrunk to {height} × {width}, under size {size}")
            top, left = (height - size) // 2, (width - size) // 2
            pixels = pixels[top : top + size, left : left + size].copy()
        if grey and pixels.ndim == 3:
            pixels = pixels.mean(axis=2)
        return replace(self, pixels=pixels)


def bundled_picture(
    name: str, size: int | None = None, shrink: int | None = None, grey: bool = False
) -> Picture:
    """A photograph that comes with scikit-image. The options are those of `Picture.prepared`."""
    if name not in _BUNDLED:
        raise unknown("picture", name, _BUNDLED)
    file, author = _BUNDLED[name]
    pixels = read_image(str(files("skimage") / "data" / file))
    return Picture(pixels, name, f"{author}, from scikit-image").prepared(size, shrink, grey)


def read_picture(
    path: Path,
    size: int | None = None,
    shrink: int | None = None,
    grey: bool = False,
    value_range: Sequence[float] | None = None,
) -> Picture:
    """A user's image, named after its file. See `read_image` and `Picture.prepared`."""
    picture = Picture(read_image(path, value_range), Path(path).name, "the user's file")
    return picture.prepared(size, shrink, grey)
