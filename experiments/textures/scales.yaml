description: ALPHA_C with one scale fewer and one more than its default
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.1, paper: 12}
set:
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour]}
  colour: true
  model: alpha_c
grid:
  dataset: [{_option_: dataset/shingle, size: null}]
  model.scales: {smoke: [1, 2, null], quick: [2, null, 4], paper: [4, null, 6]}
