# DPPy's mode alpha, which thins an intermediate sample; it needs a likelihood kernel.
_target_: dppexp.components.dppy_intermediate.intermediate
_partial_: true
mode: alpha
