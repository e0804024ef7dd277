description: Time to a first sample against the largest eigenvalue
metric: runtime
minutes: {smoke: 0, quick: 0.3, paper: 3.5}
set:
  expected_size: 15
  size: {smoke: 160, quick: 1000, paper: 5000}
  budget: 0.5
  draws: 0
  sampler.validate: false
grid:
  kernel: [flat_spectrum, spiked_spectrum]
  kernel.largest:  # 15 / m, for m eigenvalues
    smoke: [0.5, 1.0]
    quick: [0.1, 0.5, 0.75, 0.9375, 1.0]
    paper: [0.1, 0.5, 0.75, 0.9375, 1.0]
  sampler: [launay_spectral, launay_thinning, thinning]
