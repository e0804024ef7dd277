# A hard core, fitted to K.
_target_: dppexp.studies.compare.candidates.ByContrast
family: matern_ii
reach: 2.0  # mean spacings
