# DPPy's default: spectral, with Gram–Schmidt.
_target_: dppexp.components.dppy_samplers.dppy
_partial_: true
mode: GS
