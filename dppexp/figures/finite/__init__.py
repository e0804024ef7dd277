"""Launay (2020), chapter 2 and its previews: exact samplers of finite DPPs."""
