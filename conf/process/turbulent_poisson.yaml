# Poisson points where a turbulent flow's vorticity is positive.
_target_: dppexp.spatial.turbulent.TurbulentPoisson
intensity: 3800
vorticity:
  _target_: dppexp.components.particles.vorticity_fields
  flows: {_runs_: particles/flow}
