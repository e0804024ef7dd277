# 62 redwood seedlings in a unit square, clustered. Strauss (1975); subset by Ripley (1977).
_target_: dppexp.data.reference_patterns.reference_pattern
name: redwood
