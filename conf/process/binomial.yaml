# A fixed number of independent points.
_target_: dppexp.spatial.poisson.Binomial
count: 500
