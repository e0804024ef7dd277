description: The deep model's loss before and after histogram matching
study: dppexp.studies.textures.scores.deep_score
minutes: {smoke: 0, quick: 0.04, paper: 4}
set:
  network: {smoke: untrained, quick: resnet50, paper: resnet50}
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour, network]}
  colour: true
  dataset: {_option_: dataset/shingle, size: null}
  model: deep_gram
  model.iterations: {smoke: 2, quick: 100, paper: 1000}  # the loss must get low to be able to rise
