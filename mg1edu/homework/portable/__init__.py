"""The code that travels inside a posted notebook, so that a student installs nothing.

It may use the standard library of Python 3.10, `answers/` and `errors.py`, and nothing else.
"""
