"""The engineering: pure functions on numbers and arrays."""
