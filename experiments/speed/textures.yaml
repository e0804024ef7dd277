description: An ALPHA iteration at 256², beside a 14 Gflop float32 matrix product
study: dppexp.studies.speed.textures.iteration
minutes: {smoke: 0, quick: 0.5, paper: 0.5}
set:
  dataset: pebbles
  dataset.size: {smoke: 32, quick: 256, paper: 256}
  order: {smoke: 100, quick: 1913, paper: 1913}
cases:  # by growing memory, since a process may keep what an earlier run took
  - {indices: I, iterations: {smoke: 1, quick: 100, paper: 100}}  # the history is full from 50 on
  - {indices: C_reduced, iterations: {smoke: 1, quick: 5, paper: 5}}
  - {indices: C, iterations: {smoke: 1, quick: 5, paper: 5}}
