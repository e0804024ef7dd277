description: A few draws
metric: draw
set: {kernel: noise}
grid:
  size: {smoke: [2, 3], quick: [2, 3, 4], paper: [5]}
  index: range(2)
