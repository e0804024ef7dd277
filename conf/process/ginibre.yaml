# The eigenvalues of a complex Gaussian matrix, cut from the plane.
_target_: dppexp.spatial.ginibre.Ginibre
intensity: 500
