# DPPy's sequential sampler.
_target_: dppexp.components.dppy_samplers.dppy
_partial_: true
mode: Chol
