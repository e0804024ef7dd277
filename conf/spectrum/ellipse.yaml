# A projection whose frequencies form an oblique ellipse, three times as long as wide.
_target_: dppexp.pixel.spectra.projection
grid: [64, 64]
expected_size: 148
shape: ellipse
