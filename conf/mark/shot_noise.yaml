# The sum of (max(distance, core) / length)^-exponent over the other points.
_target_: dppexp.marks.geometric.shot_noise
_partial_: true
length: 0.1
core: 0.06
exponent: 3.0
