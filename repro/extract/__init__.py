"""Numbers, expressions and tidy tables out of a document."""
