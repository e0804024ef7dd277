# The intersections of isotropic Poisson lines.
_target_: dppexp.spatial.crossings.LineCrossings
intensity: 256
