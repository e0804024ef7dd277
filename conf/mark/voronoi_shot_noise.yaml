# Shot noise in which each other point emits in proportion to the area of its Voronoi cell.
_target_: dppexp.marks.geometric.voronoi_shot_noise
_partial_: true
length: 0.1
core: 0.06
exponent: 3.0
