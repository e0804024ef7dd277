# A projection whose frequencies form the letter F.
_target_: dppexp.pixel.spectra.projection
grid: [64, 64]
expected_size: 148
shape: letter
