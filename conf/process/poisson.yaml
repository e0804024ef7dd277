# Independent points.
_target_: dppexp.spatial.poisson.Poisson
intensity: 500
