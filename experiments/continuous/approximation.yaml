description: The pair correlation of the Fourier approximation against the exact one
study: dppexp.studies.continuous.formulas.approximation
minutes: 0
set:
  r_max: 0.1
  process.intensity: 200
cases:
  - {process: gaussian_dpp, process.alpha: 0.02}
  - {process: exponential_dpp, process.alpha: 0.014}
