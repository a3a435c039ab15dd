"""Kinds of quantity, how people write their numbers and units, and conversion to and from SI."""
