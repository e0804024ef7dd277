description: A hard-core, a Poisson and a cluster process of equal intensity
study: dppexp.studies.continuous.sampling.summaries
minutes: 0
set:
  samples: {smoke: 3, quick: 100, paper: 100}
  radii: [0.03]
  process.intensity: 500
cases:
  - {process: matern_ii, process.radius: 0.02}
  - {process: poisson}
  - {process: thomas, process.parent_intensity: 25, process.sigma: 0.02}
