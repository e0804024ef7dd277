"""Launay (2020), chapter 2 and its previews: exact samplers of finite DPPs."""

from dppexp.figures import style

# A method's tuned form has a lighter shade of its thesis form's colour.
style.assign(
    launay_spectral=style.INDIGO,
    spectral=style.SKY,
    launay_thinning=style.RED,
    thinning=style.ORANGE,
    launay_sequential=style.GREEN,
    sequential=style.OLIVE,
    auto=style.BLACK,
    dppy_gs=style.WINE,
    dppy_gs_bis=style.PURPLE,
    dppy_kuta12=style.BLUE,
    dppy_chol=style.GREY,
    dppy_vfx=style.GREEN,  # the thesis's forms never share a figure with these two
    dppy_alpha=style.RED,
)
