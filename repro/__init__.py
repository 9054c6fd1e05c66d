"""Audit old engineering calculations."""
