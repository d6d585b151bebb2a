"""A typed result for each analysis, and the run folder that stores it."""
