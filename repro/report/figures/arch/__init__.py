"""Drawings of arches. docs/methods-arches.md lists the data that each kind takes."""
