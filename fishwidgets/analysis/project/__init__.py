"""A project holds the user's data once, with a stock card and analyses for each group in them."""

from .project import Project

__all__ = ["Project"]
