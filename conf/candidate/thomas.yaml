# Gaussian clusters, fitted to K.
_target_: dppexp.studies.compare.candidates.ByContrast
family: thomas
exponent: 0.25
