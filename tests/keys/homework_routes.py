"""The register of second routes to the homework keys, kept apart from that of the book's questions."""

ROUTES = {}


def route(function):
    """As `routes.route`, for the part with the function's name. It reads the task's introduction, then the part."""
    ROUTES[function.__name__.replace("_", "-")] = function
    return function
