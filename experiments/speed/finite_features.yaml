description: A first fixed-size sample from a million feature vectors, against one product
study: dppexp.studies.speed.finite.features
minutes: {smoke: 0, quick: 0.2, paper: 0.2}
set:
  size: {smoke: 5000, quick: 1000000, paper: 1000000}
  width: {smoke: 10, quick: 100, paper: 100}
  k: {smoke: 5, quick: 50, paper: 50}
