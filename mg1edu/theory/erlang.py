"""Chapter 13: Erlang's formulas for several servers."""

__all__: list[str] = []
