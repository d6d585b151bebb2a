"""The model that a solver is given, and the solutions that it returns. It knows no keyword."""
