"""Ground motions: a record, its spectra, and the demand that a case names."""
