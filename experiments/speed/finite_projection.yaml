description: Samples of a projection on many items, against DPPy's best mode
study: dppexp.studies.speed.finite.projection
minutes: {smoke: 0, quick: 0.3, paper: 0.3}
set:
  kernel: projection_basis
  size: {smoke: 500, quick: 100000, paper: 100000}
  expected_size: {smoke: 5, quick: 100, paper: 100}
