# DPPy's variant of Gram–Schmidt.
_target_: dppexp.components.dppy_samplers.dppy
_partial_: true
mode: GS_bis
