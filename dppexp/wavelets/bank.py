"""Circular convolution of real images with a stack of filters, and its adjoint."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike
from scipy import fft

from dppexp.arrays import Array
from dppexp.errors import InputError
from dppexp.machine import cores, require_memory
from dppexp.wavelets.filters import Shape, Wavelet


@dataclass(frozen=True, eq=False)
class FilterBank:
    """Filters given by their `fft2`, real or complex, in an array (*filters, rows, columns).

    The precision of `spectra` is that of every result.

    >>> from dppexp.wavelets.filters import Morlet
    >>> bank = FilterBank.from_wavelet(Morlet(), (97, 131), scales=3, angles=4)
    >>> coefficients = bank.apply(np.ones((97, 131)))
    >>> coefficients.shape, bank.adjoint(coefficients).shape
    ((3, 4, 97, 131), (97, 131))
    """

    spectra: Array

    @classmethod
    def from_wavelet(
        cls,
        wavelet: Wavelet,
        shape: Shape,
        scales: int,
        angles: int | Sequence[float],
        dtype: DTypeLike = np.float32,
    ) -> FilterBank:
        """The wavelets ψ_{j,θ} for j < `scales`, as (scales, angles, rows, columns).

        `angles` is a list in radians, or a count L for θ = πl/L. Half a circle is enough for real
        images, since the coefficients at θ + π are the conjugates of those at θ.
        """
        thetas = half_circle(angles) if isinstance(angles, int | np.integer) else angles
        require_scales(shape, scales)
        require_memory(16 * scales * len(thetas) * math.prod(shape), "this wavelet transform")
        spectra = np.empty((scales, len(thetas), *shape), dtype)
        for j, k in np.ndindex(scales, len(thetas)):
            spectra[j, k] = wavelet.spectrum(shape, j, thetas[k])
        # Gaussian tails end in subnormal numbers, on which arithmetic is slow.
        spectra[np.abs(spectra) < np.finfo(spectra.dtype).eps ** 2] = 0
        return cls(spectra)

    @property
    def shape(self) -> Shape:
        """The grid: (rows, columns)."""
        return self.spectra.shape[-2], self.spectra.shape[-1]

    def apply(self, images: Array) -> Array:
        """x ⋆ ψ: real (*batch, rows, columns) to complex (*batch, *filters, rows, columns)."""
        if images.shape[-2:] != self.shape:
            raise InputError(f"the filters are for a {self.shape} grid, not {images.shape[-2:]}")
        transform = fft.fft2(images.astype(self.spectra.real.dtype, copy=False), workers=cores())
        product = np.expand_dims(transform, self._filter_axes) * self.spectra
        return fft.ifft2(product, overwrite_x=True, workers=cores())

    def adjoint(self, gradient: Array) -> Array:
        """Take a loss's gradient ∂/∂Re + i ∂/∂Im in the coefficients back to the real images."""
        transform = fft.fft2(gradient, workers=cores())
        transform *= self.spectra.conj() if np.iscomplexobj(self.spectra) else self.spectra
        total = transform.sum(axis=self._filter_axes)
        return np.ascontiguousarray(fft.ifft2(total, overwrite_x=True, workers=cores()).real)

    @property
    def _filter_axes(self) -> tuple[int, ...]:
        return tuple(range(-self.spectra.ndim, -2))


def half_circle(count: int) -> list[float]:
    """The angles πl/count, for l < count."""
    if count < 1:
        raise InputError(f"a filter bank needs at least one angle, not {count}")
    return [math.pi * k / count for k in range(count)]


def require_scales(shape: Shape, scales: int) -> None:
    """Refuse scales whose coarsest wavelet would not fit the grid: 2^scales ≤ its shorter side."""
    if scales < 1:
        raise InputError(f"a filter bank needs at least one scale, not {scales}")
    most = int(min(shape)).bit_length() - 1
    if scales > most:
        raise InputError(
            f"{scales} scales are too many for a {shape[0]} × {shape[1]} grid, which holds at most "
            f"{max(most, 0)}: the shorter side must have 2^scales pixels"
        )
