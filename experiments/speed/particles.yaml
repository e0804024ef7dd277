description: An iteration of particle descent on one thread, beside 128 FFTs of its grid
study: dppexp.studies.speed.particles.iteration
minutes: {smoke: 0, quick: 0.4, paper: 0.4}
set:
  threads: 1
  points: {smoke: 100, quick: 2000, paper: 2000}
  resolution: {smoke: 32, quick: 128, paper: 128}
  iterations: {smoke: 2, quick: 100, paper: 100}
