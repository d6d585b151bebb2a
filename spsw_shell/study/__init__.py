"""Batches of runs: sweeps, the run store, execution, convergence and fits."""
