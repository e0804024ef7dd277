"""A statistical certificate that a sampler follows the exact law."""

from dppexp.finite.exactness.certificate import Certificate, Finding, certify

__all__ = ["Certificate", "Finding", "certify"]
