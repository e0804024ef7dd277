description: The periodogram of the Cox process on circles against its Bartlett spectrum
metric: bartlett
minutes: 0
set:
  process: cox_circles
  process.radius: 0.0390625  # 10/256
cases:  # 25 points a circle
  - {process.parent_intensity: 100, process.intensity: 2500}
  - {process.parent_intensity: 400, process.intensity: 10000}
