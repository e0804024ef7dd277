description: First and later samples from a dense kernel, against DPPy's best mode
study: dppexp.studies.speed.finite.dense
minutes: {smoke: 0.1, quick: 5, paper: 5}
set:
  kernel: random
  size: {smoke: 60, quick: 5000, paper: 5000}
grid:
  expected_size: {smoke: [20], quick: [20, 200, 1000], paper: [20, 200, 1000]}
