"""From positioned words to lines and grids, whichever reader placed the words."""
