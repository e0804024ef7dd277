description: Reading a million points from text, against pandas on the clean file
study: dppexp.studies.speed.reading.text_files
minutes: {smoke: 0, quick: 0.2, paper: 0.2}
set:
  points: {smoke: 1000, quick: 1000000, paper: 1000000}
  repetitions: {smoke: 1, quick: 5, paper: 5}
