# The cross, blurred and halved: not a projection.
_target_: dppexp.pixel.spectra.softened
grid: [64, 64]
expected_size: 74
shape: cross
blur: 1.0
peak: 0.5
