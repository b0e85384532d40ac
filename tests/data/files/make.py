"""Writes this folder's files, of made-up stars and curves, with astropy. Run it here."""
import numpy as np
from astropy.io import fits
from astropy.table import MaskedColumn, Table

stars = Table({
    "name": ["Alpha", "Bêta b", "Gamma"], "ra": [15.0, 112.5, 300.0], "dec": [60.5, -0.5, -45.25],
    "dist": [0.004, 0.005, 0.008], "vmag": np.float32([3.5, 4.1, 5.25]), "bv": [0.65, 0.7, 0.8],
    "sy_pnum": MaskedColumn([2.0, 0, 0], mask=[0, 1, 0]),
}, units={"ra": "deg", "dec": "deg", "dist": "kpc"})
stars.write("stars.ecsv", overwrite=True)
for form in ["tabledata", "binary", "binary2"]:
    stars.write(f"stars-{form}.vot", format="votable", tabledata_format=form, overwrite=True)
stars["name"][1] = "Beta b"
stars["sy_pnum"] = stars["sy_pnum"].astype(int)
stars.add_column(np.ones((3, 2)), name="vector", index=0)
stars.write("stars.fits", overwrite=True)
curve = np.array([[2, 0.01], [5, 0.02], [12, 0.03]])
for name, data in [("tall", curve), ("wide", curve.T)]:
    fits.writeto(f"{name}.fits", data, fits.Header({"UNITS": "LAMBDA/D"}), overwrite=True)
cards = {"UNITS": "unitless", "PIXSCALE": 0.25, "DIAM000": 0.0, "DIAM001": 1.0}
leak = np.array([[2, 1e-12, 1e-9], [12, 1e-12, 1e-9]])
fits.writeto("diameters.fits", leak, fits.Header(cards), overwrite=True)

# What the standard allows in a text table: an implied point, a bare exponent, and scaling.
fields = [("name", "A6"), ("ra", "F6.2"), ("dec", "E9.2"), ("dist", "I3"), ("vmag", "F4.2")]
fields += [("bv", "D7.1"), ("sy_pnum", "I2")]
rows = [
    "Alpha   1500   6.05+1  6 350 6.5D-1 2",
    "Beta b 112.5    -50E0  8 4.1     .799",
    "Gamma  30000-4.525E+1 14 525      8 0",
]
columns = [fits.Column(name, form, array=[0] * 3, ascii=True) for name, form in fields]
header = fits.TableHDU.from_columns(columns).header
header.update(TSCAL4=0.5, TZERO4=1, TNULL7="99")
with open("text-table.fits", "wb") as file:
    file.write(fits.PrimaryHDU().header.tostring().encode() + header.tostring().encode())
    file.write("".join(rows).ljust(2880).encode())
