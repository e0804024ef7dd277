description: One grey texture under the three baselines
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.08, paper: 12}
set:
  network: {smoke: untrained, quick: resnet50, paper: resnet50}
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour, network]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour, network]}
  colour: false
  dataset: {_option_: dataset/beans, size: null}
grid:
  model: [portilla_simoncelli, deep_gram, random_filters]
