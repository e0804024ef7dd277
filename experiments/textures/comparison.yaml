description: ALPHA and the baselines on grey and colour textures, and on a picture that is none
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.5, paper: 70}
set:
  network: {smoke: untrained, quick: resnet50, paper: resnet50}
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour, network]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour, network]}
grid:
  model: [alpha_i, portilla_simoncelli, random_filters, deep_gram]
cases:
  - {dataset: {_option_: dataset/beans, size: null}, colour: false}
  - dataset: {_option_: dataset/shingle, size: null}
    colour: true
    grid: {model: [alpha_c, portilla_simoncelli, random_filters, deep_gram]}
  - {dataset: turbulence, colour: false}
  - {dataset: {_option_: dataset/brick, size: null}, colour: false}
  - {dataset: shapes, colour: false}
