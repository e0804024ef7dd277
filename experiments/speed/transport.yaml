description: A colour synthesis from a fitted transport model, against its bare searches
study: dppexp.studies.speed.transport.synthesis
minutes: {smoke: 0, quick: 0.2, paper: 0.2}
set:
  dataset: pebbles
  dataset.size: {smoke: 48, quick: 256, paper: 256}
  model: transport
  side: {smoke: 64, quick: 1024, paper: 1024}
  repetitions: {smoke: 1, quick: 5, paper: 5}
