"""Fields, rules and checks, and the one way to run a model."""
