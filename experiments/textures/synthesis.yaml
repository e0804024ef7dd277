description: One synthesis, made on demand for the other experiments, which choose picture and model
study: dppexp.studies.textures.synthesis.synthesize
set:
  side: {smoke: 32, quick: 96, paper: 256}
  dataset: gravel
  model: alpha_i
