"""Pixel DPPs as components."""

from pathlib import Path

from dppexp.data.images import read_image
from dppexp.pixel.dpp import PixelDPP
from dppexp.pixel.process import PixelProcess
from dppexp.pixel.spectra import drawn


def drawn_spectrum(path: Path, invert: bool, expected_size: float | None) -> PixelDPP:
    return drawn(read_image(path), invert, expected_size)


def pixel_process(spectrum: PixelDPP) -> PixelProcess:
    return PixelProcess(spectrum)
