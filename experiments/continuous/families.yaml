description: Pair correlations of the circular, Whittle–Matérn and Cauchy DPPs at equal range
study: dppexp.studies.continuous.formulas.unit_range
minutes: 0
set:
  r_max: 1.2
cases:
  - {process: circular_dpp}
  - {process: whittle_matern_dpp, grid: {process.nu: [0.5, 1, 2, 5]}}
  - {process: cauchy_dpp, grid: {process.nu: [0.5, 1, 2, 5]}}
