"""From phrases of ink to words."""
