description: The 1401 scattering moments of a pattern, against full-size FFTs and kymatio
study: dppexp.studies.speed.scattering.moments
minutes: {smoke: 0, quick: 0.3, paper: 0.3}
set:
  threads: 1  # as the peer and the bare FFTs; a batch gives each core its own patterns
  pixels: {smoke: 32, quick: 128, paper: 128}
  scales: {smoke: 4, quick: 7, paper: 7}
  patterns: {smoke: 2, quick: 20, paper: 20}
  repetitions: {smoke: 1, quick: 11, paper: 11}
