"""The independent models, in PyNite. They share no analysis with the hand methods."""
