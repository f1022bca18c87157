"""Wave forecasts and hindcasts, from GRIB and NetCDF."""
