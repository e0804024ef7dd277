description: A Poisson process and two DPPs of rising repulsion
study: dppexp.studies.continuous.sampling.summaries
minutes: 0
set:
  samples: {smoke: 3, quick: 30, paper: 30}
  radii: [0.05]
  process.intensity: 100
cases:
  - {process: poisson}
  - {process: gaussian_dpp, process.fraction: 0.99}
  - {process: power_exponential_dpp, process.fraction: 0.99, process.nu: 10}
