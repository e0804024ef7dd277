"""Point processes and their Bartlett spectra (Brochard 2022, chapter 2)."""

from dppexp.figures import style

style.assign(
    binomial=style.OLIVE,
    matern_ii=style.SKY,
    thomas=style.GREEN,
    matern_cluster=style.PURPLE,
    cox_circles=style.BLUE,
    cox_voronoi=style.RED,
)
