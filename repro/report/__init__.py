"""Figures, HTML, PDF and workbook. They draw what they are given and compute nothing."""
