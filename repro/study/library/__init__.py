"""The units of the engineering methods. Each module here lists its own in `METHODS`."""
