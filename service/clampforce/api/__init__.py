"""The HTTP service."""

from clampforce.api.app import create_app

__all__ = ["create_app"]
