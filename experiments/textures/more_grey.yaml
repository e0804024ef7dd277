description: ALPHA_I and the baselines on one more grey texture
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.05, paper: 13}
set:
  network: {smoke: untrained, quick: resnet50, paper: resnet50}
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour, network]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour, network]}
  colour: false
grid:
  dataset: [{_option_: dataset/gravel, size: null}]
  model: [alpha_i, portilla_simoncelli, random_filters, deep_gram]
