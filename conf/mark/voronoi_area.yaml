# The area of the point's Voronoi cell.
_target_: dppexp.marks.geometric.voronoi_area
_partial_: true
