"""Chapter 12: a service that breakdowns or rework make longer."""

__all__: list[str] = []
