"""Drawings of abutments, piers and walls."""
