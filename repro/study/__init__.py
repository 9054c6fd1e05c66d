"""Studies: a document's design steps, rerun from its printed figures and from its givens."""
