"""A binary STL: a herringbone gear in millimetres, with Z up."""
import struct
from math import cos, sin, tau

from shapes import face_normal, sheet, unit

TEETH = 18
# Each is a share of the way to the next tooth, and a height above the root.
TOOTH = [(0, 0), (0.12, 2.6), (0.24, 4.2), (0.42, 4.2), (0.54, 2.6), (0.66, 0)]
# Each is a radius, a height and a twist. A radius of None follows the teeth.
SECTION = [(5, 0, 0), (None, 0, 0), (None, 6, 0.16), (None, 12, 0), (17, 12, 0), (15.5, 8, 0), (9.5, 8, 0),
           (8.5, 15, 0), (5.8, 15, 0), (5, 14.2, 0), (5, 0, 0)]
ROOT_RADIUS = 20


def place(u, v):
    tooth, corner = divmod(round(u * TEETH * len(TOOTH)), len(TOOTH))
    share, rise = TOOTH[corner]
    radius, height, twist = SECTION[round(v * (len(SECTION) - 1))]
    radius, angle = radius or ROOT_RADIUS + rise, tau * (tooth + share) / TEETH + twist
    return (radius * cos(angle), radius * sin(angle), height)


def files():
    surface = sheet(TEETH * len(TOOTH), len(SECTION) - 1, place)
    triangles = [[surface.positions[corner] for corner in triangle] for triangle in surface.triangles()]
    facets = (struct.pack("<12fH", *unit(face_normal(a, b, c)), *a, *b, *c, 0) for a, b, c in triangles)
    return {"gear.stl": b"Herringbone gear".ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)}
