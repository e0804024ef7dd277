description: ALPHA_I with three families of wavelets
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.06, paper: 5}
set:
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour]}
  colour: false
  model: alpha_i
grid:
  dataset: [{_option_: dataset/gravel, size: null}, {_option_: dataset/shingle, size: null}]
  model.wavelet: [simoncelli, bump, morlet]
