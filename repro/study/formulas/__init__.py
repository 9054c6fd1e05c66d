"""The language of a study's formulas: grammar, units, functions and evaluation."""
