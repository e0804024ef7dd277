description: Rips holes with the certified cut, against uncut ripser
study: dppexp.studies.speed.spatial.rips
minutes: {smoke: 0, quick: 0.5, paper: 0.5}
set:
  points: {smoke: 150, quick: 1000, paper: 1000}
  repetitions: {smoke: 1, quick: 9, paper: 9}
