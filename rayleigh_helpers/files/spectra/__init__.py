"""Reading measured spectra."""
