description: ALPHA_C, full and reduced
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.1, paper: 12}
set:
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour]}
  colour: true
grid:
  dataset: [{_option_: dataset/shingle, size: null}, {_option_: dataset/foliage, size: null}]
  model: [alpha_c, alpha_c_reduced]
