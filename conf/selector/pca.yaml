# A DPP with a Gaussian kernel on principal components.
_target_: dppexp.patches.selectors.PCASelector
candidates: {smoke: 200, quick: 1500, paper: 4000}
components: 10
bandwidth: null  # null: the median distance between patches
