"""Synthetic wave files. A value is a number, or a function of latitude, longitude and hours since START."""

from datetime import UTC, datetime, timedelta

import numpy as np

START = datetime(2024, 1, 10, tzinfo=UTC)
LAT, LON, HOURS = np.arange(30, 61.0, 2), np.arange(-70, 1.0, 2), np.arange(0, 241.0, 6)


def _values(given, lat, lon, hours):
    lon = (lon + 180) % 360 - 180
    return np.broadcast_arrays(given(lat, lon, hours) if callable(given) else float(given), lat, lon, hours)[0]


def write_netcdf(path, lat=LAT, lon=LON, hours=HOURS, issued_h=None, attributes=None, kind="NETCDF4", **variables):
    """`lat` and `lon` are axes, or both have the grid's two dimensions."""
    import netCDF4

    lat, lon, hours = (np.asarray(each, float) for each in (lat, lon, hours))
    with netCDF4.Dataset(path, "w", format=kind) as data:
        for name, size in (("time", None), ("y", len(lat)), ("x", lon.shape[-1])):
            data.createDimension(name, size)
        unit = f"hours since {START:%Y-%m-%d %H:%M}"
        data.createVariable("time", "f8", ("time",))[:] = hours
        data["time"].units = unit
        if issued_h is not None:
            data.createVariable("forecast_reference_time", "f8", ())[...] = issued_h
            data["forecast_reference_time"].units = unit
        data.createVariable("latitude", "f8", ("y", "x")[: lat.ndim])[:] = lat
        data.createVariable("longitude", "f8", ("y", "x")[-lon.ndim :])[:] = lon
        for name, given in (variables or {"swh": 4}).items():
            variable = data.createVariable(name, "f4", ("time", "y", "x"), fill_value=-999.0)
            variable.setncatts((attributes or {}).get(name, {}))
            values = _values(given, lat.reshape(len(lat), -1), lon, hours[:, None, None])
            variable[:] = np.ma.masked_invalid(values)
    return path


def write_grib(path, fields, hours=(0, 6, 12), issued_h=0, sample="regular_ll_sfc_grib2", **grid):
    """`fields` are pairs of a message's keys and its value. `grid` changes keys of the grid."""
    import eccodes

    if "_ll_" in sample and "reduced" not in sample:
        corners = {"latitudeOfFirstGridPointInDegrees": 60, "latitudeOfLastGridPointInDegrees": 30}
        corners |= {"longitudeOfFirstGridPointInDegrees": 290, "longitudeOfLastGridPointInDegrees": 350}
        grid = (
            {"Ni": 31, "Nj": 16, "iDirectionIncrementInDegrees": 2, "jDirectionIncrementInDegrees": 2} | corners | grid
        )
    issued = START + timedelta(hours=issued_h)
    with path.open("wb") as file:
        for hour in hours:
            for keys, given in fields:
                message = eccodes.codes_grib_new_from_samples(sample)
                dates = {"dataDate": int(f"{issued:%Y%m%d}"), "dataTime": 100 * issued.hour, "step": hour - issued_h}
                for key, value in (grid | keys | dates | {"bitsPerValue": 24}).items():
                    eccodes.codes_set(message, key, value)
                if "Ni" in grid:
                    eccodes.codes_set_values(message, np.arange(grid["Ni"] * grid["Nj"], dtype=float))
                lat, lon = (eccodes.codes_get_array(message, key) for key in ("latitudes", "longitudes"))
                values = _values(given, lat, lon, hour)
                eccodes.codes_set(message, "bitmapPresent", 1)
                eccodes.codes_set(message, "bitsPerValue", 24)
                eccodes.codes_set_values(message, np.where(np.isnan(values), 9999, values))
                file.write(eccodes.codes_get_message(message))
                eccodes.codes_release(message)
    return path


def wave_code(number, **others):
    """The keys of a GRIB 2 parameter of waves."""
    return {"discipline": 10, "parameterCategory": 0, "parameterNumber": number} | others
