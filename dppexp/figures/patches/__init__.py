"""Launay (2020), section 4.2: images rebuilt from patches that a DPP chooses."""
