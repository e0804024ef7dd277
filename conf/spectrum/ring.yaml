# A projection whose frequencies form a ring.
_target_: dppexp.pixel.spectra.projection
grid: [64, 64]
expected_size: 148
shape: ring
