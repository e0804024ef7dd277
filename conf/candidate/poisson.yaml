# Independent points.
_target_: dppexp.studies.compare.candidates.Independent
