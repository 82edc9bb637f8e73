"""Surfaces and images for the sample models. Y is up."""
import struct
import zlib
from dataclasses import dataclass
from math import cos, hypot, pi, sin, tau


@dataclass
class Surface:
    positions: list
    uvs: list
    quads: list

    def triangles(self):
        """Without those of no area, which a pole leaves."""
        halves = (half for a, b, c, d in self.quads for half in ((a, b, c), (a, c, d)))
        return [half for half in halves if len({self.positions[corner] for corner in half}) == 3]

    def normals(self):
        """Smooth across seams, since vertices in one place share a sum."""
        sums = {}
        for triangle in self.triangles():
            corners = [self.positions[corner] for corner in triangle]
            normal = face_normal(*corners)
            for corner in corners:
                sums[corner] = add(sums.get(corner, (0, 0, 0)), normal)
        return [unit(sums.get(position, (0, 1, 0))) for position in self.positions]


def add(a, b):
    return tuple(x + y for x, y in zip(a, b))


def mix(a, b, share):
    return tuple(x + (y - x) * min(1, max(0, share)) for x, y in zip(a, b))


def unit(vector):
    return tuple(value / (hypot(*vector) or 1) for value in vector)


def face_normal(a, b, c):
    (x, y, z), (u, v, w) = ([q - p for p, q in zip(a, other)] for other in (b, c))
    return (y * w - z * v, z * u - x * w, x * v - y * u)


def sheet(columns, rows, place):
    """A grid of quads. `place` takes u and v, each from 0 to 1, to a position."""
    uvs = [(column / columns, row / rows) for row in range(rows + 1) for column in range(columns + 1)]
    firsts = [row * (columns + 1) + column for row in range(rows) for column in range(columns)]
    quads = [(first, first + 1, first + columns + 2, first + columns + 1) for first in firsts]
    return Surface([tuple(round(value, 5) + 0.0 for value in place(u, v)) for u, v in uvs], uvs, quads)


def lathe(profile, sides=24, turn=0.0):
    """Turns a list of (radius, height) about Y. It faces outward where the list climbs."""
    def place(u, v):
        radius, height = profile[round(v * (len(profile) - 1))]
        return (radius * sin(tau * u + turn), height, radius * cos(tau * u + turn))
    return sheet(sides, len(profile) - 1, place)


def ball(radius, height, start=0.0, steps=8):
    """The profile of a sphere, from the angle `start` above its lowest point."""
    angles = (start + (pi - start) * step / steps for step in range(steps + 1))
    return [(radius * sin(angle), height - radius * cos(angle)) for angle in angles]


def png(width, height, color):
    """`color` takes u and v, from the top left, to sRGB bytes."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
    rows = (b"\0" + bytes(round(channel) for x in range(width) for channel in color(x / width, y / height))
            for y in range(height))
    header = struct.pack(">2I5B", width, height, 8, 2, 0, 0, 0)
    pixels = zlib.compress(b"".join(rows), 9)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
