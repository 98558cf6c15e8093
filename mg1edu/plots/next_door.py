"""Chapter 13."""

__all__: list[str] = []
