"""The refractive index against wavelength."""
