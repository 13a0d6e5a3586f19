"""A scenario as arrays, with its movement and its growth bound."""

from .model import Model

__all__ = ["Model"]
