"""Drawings of a girder bridge: its trucks, envelopes, sections and quantities."""
