# What an ad-hoc sweep starts from. A study takes only what its signature names.
defaults:
  - _self_
  - scale: quick
  - optional metric: runtime
  - optional kernel: random
  - optional sampler: auto
  - optional dataset: astronaut
  - optional selector: pca
  - optional process: poisson
  - optional spectrum: disc
  - optional mark: voronoi_area
  - optional network: resnet50
  - model: null

seed: 0
size: ${scale.size}  # items in the ground set
expected_size: 20  # items in a sample, on average

threads: null  # for each run; null shares the cores among the parallel jobs
time_limit: null  # seconds after which a run is stopped
