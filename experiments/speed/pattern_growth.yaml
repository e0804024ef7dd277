description: Time and memory of K, the spectrum and the diagrams at ten times the points
study: dppexp.studies.speed.spatial.growth
minutes: {smoke: 0, quick: 0.4, paper: 0.4}
set:
  few: {smoke: 100, quick: 10000, paper: 10000}
  many: {smoke: 1000, quick: 100000, paper: 100000}
grid:
  statistic: [k, spectrum, rips, alpha]
