description: Peak memory of reconstruction and transport synthesis, up to ten megapixels
study: dppexp.studies.speed.transport.memory
minutes: {smoke: 0, quick: 0.8, paper: 0.8}
set:
  dataset: pebbles
  dataset.size: {smoke: 48, quick: 256, paper: 256}
  model: transport
  sides: {smoke: [64, 128], quick: [1024, 3200], paper: [1024, 3200]}
  counts: [20, 200]
