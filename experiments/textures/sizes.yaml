description: The number of covariances in each ALPHA model
study: dppexp.studies.textures.scores.sizes
set:
  scales: 5
