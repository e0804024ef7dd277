description: Two grey photographs under ALPHA_I, and two colour ones under ALPHA_C
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.1, paper: 9}
set:
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour]}
cases:
  - model: alpha_i
    colour: false
    grid:
      dataset: [{_option_: dataset/beans, size: null}, {_option_: dataset/gravel, size: null}]
  - model: alpha_c
    colour: true
    grid:
      dataset: [{_option_: dataset/shingle, size: null}, {_option_: dataset/foliage, size: null}]
