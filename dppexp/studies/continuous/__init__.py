"""The experiments of the slides of Møller, Lavancier and Rubak (2012) on continuous DPPs."""
