"""Earthquakes: records and spectra, the strip model, seismic design, and the quick assessments."""
