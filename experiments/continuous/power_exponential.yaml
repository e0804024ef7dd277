description: Spectral densities and pair correlations of the most repulsive power exponential DPPs
study: dppexp.studies.continuous.formulas.power_exponential
minutes: 0
set:
  intensity: 100
  frequency_max: 16
  r_max: 0.18
grid:
  nu: [1, 2, 3, 5, 10, .inf]
