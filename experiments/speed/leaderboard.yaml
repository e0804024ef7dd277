description: Time and memory of our exact samplers and DPPy's, against N and E|Y|
metric: runtime
minutes: {smoke: 0.1, quick: 2, paper: 2}
set:
  kernel: ginibre
  time_limit: 15
  budget: 0.5
grid:
  sampler: [auto, spectral, sequential, thinning, dppy_gs, dppy_gs_bis, dppy_kuta12, dppy_chol]
cases:
  smoke:
    - {case: against size, size: 50, expected_size: 5}
    - {case: against expected_size, size: 50, expected_size: 5}
  quick: &full
    - {case: against size, size: 300, expected_size: 20}
    - {case: against size, size: 1000, expected_size: 20}
    - {case: against size, size: 3000, expected_size: 20}
    - {case: against expected_size, size: 1000, expected_size: 20}
    - {case: against expected_size, size: 1000, expected_size: 60}
    - {case: against expected_size, size: 1000, expected_size: 200}
  paper: *full
