from itertools import product

import numpy as np
import pytest


class Enumeration:
    """The law of a small pixel DPP from its dense kernel: P(A) = |det(K − I outside A)|."""

    def __init__(self, spectrum):
        self.grid = spectrum.shape
        self.pixels = np.argwhere(np.ones(self.grid))
        waves = np.exp(2j * np.pi * (self.pixels / self.grid) @ self.pixels.T)
        self.kernel = (waves * spectrum.ravel()) @ waves.conj().T / spectrum.size
        self.subsets = np.array(list(product([False, True], repeat=spectrum.size)))
        outside = np.eye(spectrum.size) * ~self.subsets[:, None]
        self.law = np.abs(np.linalg.det(self.kernel - outside))

    def index(self, points):
        return int(np.sum(2 ** (len(self.pixels) - 1 - points @ (self.grid[1], 1))))

    def inclusion(self, points):
        return self.law[self.subsets[:, np.array(points) @ (self.grid[1], 1)].all(axis=1)].sum()


@pytest.fixture(scope="session")
def enumerate_law():
    return Enumeration


@pytest.fixture(scope="session")
def lopsided():
    """Not even, on a grid that is not square, with coefficients 0 and 1 among the others."""
    return np.array([[1, 0.9, 0], [0.2, 0.7, 0], [0, 0.4, 0.05], [0, 0, 1]]).T
