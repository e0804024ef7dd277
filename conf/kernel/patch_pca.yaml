# A Gaussian similarity between the principal components of patches of `dataset`.
_target_: dppexp.components.patch_kernels.pca
side: 7  # of a patch, in pixels
components: 10
