description: ALPHA_C and the baselines on one more colour texture
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.1, paper: 17}
set:
  network: {smoke: untrained, quick: resnet50, paper: resnet50}
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour, network]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour, network]}
  colour: true
grid:
  dataset: [{_option_: dataset/foliage, size: null}]
  model: [alpha_c, portilla_simoncelli, random_filters, deep_gram]
