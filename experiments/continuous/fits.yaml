description: Four DPP families fitted to the spruces by maximum likelihood
study: dppexp.studies.continuous.inference.likelihood_fit
minutes: 0.1
set:
  dataset: spruces
  r_max: 8
grid:
  family: [whittle_matern, cauchy, gaussian, power_exponential]
