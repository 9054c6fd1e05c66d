"""A study's printed values and verdicts, judged against its formulas."""
