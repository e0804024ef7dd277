description: ALPHA_S, I and L on a Julesz texture, a photograph, turbulence and a portrait
study: dppexp.studies.textures.scores.likeness
minutes: {smoke: 0, quick: 0.2, paper: 12}
set:
  synthesis: {_runs_: textures/synthesis, with: [dataset, model, colour]}
  appearance: {_runs_: textures/appearance, with: [dataset, model, colour]}
  colour: false
grid:
  model: [alpha_s, alpha_i, alpha_l]
cases:
  - {dataset: textons}
  - {dataset: {_option_: dataset/beans, size: null}}
  - {dataset: turbulence}
  - {dataset: portrait}
