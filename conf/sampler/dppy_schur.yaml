# DPPy's Schur complements, for projection kernels only.
_target_: dppexp.components.dppy_samplers.dppy
_partial_: true
mode: Schur
