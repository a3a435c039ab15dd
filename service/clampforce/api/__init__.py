"""The HTTP service."""

__all__ = ["create_app"]
