# One vertical line of frequencies: at most one point in a row.
_target_: dppexp.pixel.spectra.line
grid: [64, 64]
expected_size: 32
