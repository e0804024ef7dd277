# A projection whose frequencies form two unequal discs.
_target_: dppexp.pixel.spectra.projection
grid: [64, 64]
expected_size: 148
shape: two_discs
