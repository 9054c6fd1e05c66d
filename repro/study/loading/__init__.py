"""From a study's TOML files to a Study that is known to be consistent."""
