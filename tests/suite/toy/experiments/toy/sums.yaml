description: Sums over the draws of each size
study: toys.gather
set:
  runs: {_runs_: toy/draws, with: [size]}
grid:
  size: [2, 7]
