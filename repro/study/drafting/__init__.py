"""Writing a first study from a document's links and tables."""
