description: The pooled sampler against Algorithm 4, and on a grid 64 times larger
study: dppexp.studies.speed.pixel.samplers
minutes: {smoke: 0, quick: 0.3, paper: 0.3}
set:
  points: {smoke: 30, quick: 1000, paper: 1000}
  side: {smoke: 16, quick: 128, paper: 128}
  large_side: {smoke: 32, quick: 1024, paper: 1024}
  repetitions: {smoke: 1, quick: 5, paper: 5}
