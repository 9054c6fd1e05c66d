"""From a page image to upright, clean phrases of ink. Nothing here knows what they say."""
