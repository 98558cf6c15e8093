"""Keeps `build_decks` importable from where the first release had it. Nothing in the package imports this."""

from ..publishing.decks import build_decks

__all__ = ["build_decks"]
