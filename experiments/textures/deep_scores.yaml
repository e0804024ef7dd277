description: The deep model's loss, as a score of each model's syntheses
study: dppexp.studies.textures.scores.deep_score
minutes: {smoke: 0, quick: 0.3, paper: 55}
set:
  network: {smoke: untrained, quick: resnet50, paper: resnet50}
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour, network]}
grid:
  model: [alpha_i, deep_gram, portilla_simoncelli, random_filters]
cases:
  - {dataset: {_option_: dataset/beans, size: null}, colour: false}
  - dataset: {_option_: dataset/shingle, size: null}
    colour: true
    grid: {model: [alpha_c, deep_gram, portilla_simoncelli, random_filters]}
  - {dataset: {_option_: dataset/gravel, size: null}, colour: false}
  - {dataset: turbulence, colour: false}
