# The distance to the nearest other point.
_target_: dppexp.marks.geometric.nearest_neighbour
_partial_: true
