description: The density of the next point as the projection sampler goes
study: dppexp.studies.continuous.sampling.sampler_steps
minutes: 0
set:
  highest_mode: 3
  stages: [0, 1, 2, 12, 30, 48]
  resolution: {smoke: 32, quick: 160, paper: 160}
