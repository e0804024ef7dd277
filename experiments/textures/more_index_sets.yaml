description: ALPHA_S, I and L on two more photographs
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.08, paper: 6}
set:
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour]}
  colour: false
grid:
  dataset:
    smoke: [&gravel {_option_: dataset/gravel, size: null}]
    quick: &both [*gravel, {_option_: dataset/shingle, size: null}]
    paper: *both
  model: [alpha_s, alpha_i, alpha_l]
