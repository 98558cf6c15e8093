"""Lecture notebooks as reveal.js decks that need no network."""
