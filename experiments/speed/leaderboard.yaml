description: Time and memory of our exact samplers and DPPy's, against N and E|Y|
metric: runtime
minutes: {smoke: 0.1, quick: 1.2, paper: 1.2}
set:
  time_limit: 6
  budget: 0.2
grid:
  kernel: [ginibre]
  sampler: [auto, spectral, sequential, thinning, dppy_gs, dppy_gs_bis, dppy_kuta12, dppy_chol]
cases:
  smoke:
    - {case: K against size, size: 50, expected_size: 5}
    - {case: K against expected_size, size: 50, expected_size: 5}
    - case: L against size
      size: 50
      expected_size: 5
      grid: &from_likelihood  # DPPy's last two modes need L
        kernel: [likelihood]
        sampler: [auto, dppy_gs, dppy_vfx, dppy_alpha]
  quick: &full
    - {case: K against size, size: 300, expected_size: 20}
    - {case: K against size, size: 1000, expected_size: 20}
    - {case: K against size, size: 2000, expected_size: 20}
    - {case: K against expected_size, size: 1000, expected_size: 20}
    - {case: K against expected_size, size: 1000, expected_size: 60}
    - {case: K against expected_size, size: 1000, expected_size: 200}
    - {case: L against size, size: 300, expected_size: 20, grid: *from_likelihood}
    - {case: L against size, size: 1000, expected_size: 20, grid: *from_likelihood}
    - {case: L against size, size: 2000, expected_size: 20, grid: *from_likelihood}
  paper: *full
