"""HTML: whole files, and the tables that OCR tools put into Markdown."""
