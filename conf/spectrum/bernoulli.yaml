# Independent pixels: a constant spectrum.
_target_: dppexp.pixel.spectra.bernoulli
grid: [64, 64]
expected_size: 148
