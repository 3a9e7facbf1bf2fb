"""Mutation testing of the solver and the studies: see docs/audit.md."""
