# Clusters in discs, fitted to K.
_target_: dppexp.studies.compare.candidates.ByContrast
family: matern_cluster
exponent: 0.25
