"""Where the first release had `build_decks`. Nothing in the package imports this."""

from ..publishing.decks import build_decks

__all__ = ["build_decks"]
