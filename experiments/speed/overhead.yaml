description: What the suite adds to a run, and its speed in a store of 10,000 runs
study: dppexp.studies.speed.suite.overhead
minutes: 1
set:
  runs: {smoke: 10, quick: 100, paper: 100}
  unrelated: {smoke: 100, quick: 10000, paper: 10000}
