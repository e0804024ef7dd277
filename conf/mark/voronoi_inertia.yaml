# The moment of inertia of the point's Voronoi cell, about the point.
_target_: dppexp.marks.geometric.voronoi_inertia
_partial_: true
