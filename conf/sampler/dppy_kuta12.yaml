# DPPy's form of Kulesza and Taskar's spectral sampler.
_target_: dppexp.components.dppy_samplers.dppy
_partial_: true
mode: KuTa12
