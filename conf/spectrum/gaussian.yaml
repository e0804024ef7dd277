# An isotropic Gaussian spectrum.
_target_: dppexp.pixel.spectra.gaussian
grid: [64, 64]
expected_size: 148
peak: 0.9
