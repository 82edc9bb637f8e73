"""A binary PLY with normals and vertex colours: a sea shell, which is a tube that grows along a spiral."""
import struct
from math import cos, exp, sin, tau

from shapes import mix, sheet

TURNS = 4.5
GROWTH = 0.105
HEADER = """\
ply
format binary_little_endian 1.0
element vertex {vertices}
property float x
property float y
property float z
property float nx
property float ny
property float nz
property uchar red
property uchar green
property uchar blue
element face {faces}
property list uchar ushort vertex_indices
end_header
"""


def angle(u):
    """Back from the mouth. Steps are shortest there, where the shell is largest."""
    return -tau * TURNS * (0.45 * u + 0.55 * u**3)


def place(u, v):
    size, around = exp(GROWTH * angle(u)), tau * v
    tube = 0.9 * (1 + 0.035 * cos(12 * around)) * min(1, 30 * (1 - u))
    reach = size * (0.85 + tube * cos(around))
    along = size * (2.9 + 1.25 * tube * sin(around))
    return (along - 2, reach * cos(angle(u) + 5.6), -reach * sin(angle(u) + 5.6))


def color(u, v):
    flame = sin(9 * angle(u) + 2.2 * sin(3 * tau * v))
    return [round(channel) for channel in mix((247, 232, 208), (176, 84, 40), 0.35 + 1.1 * flame)]


def files():
    surface = sheet(170, 48, place)
    vertices = zip(surface.positions, surface.normals(), surface.uvs)
    rows = [struct.pack("<6f3B", *position, *normal, *color(*uv)) for position, normal, uv in vertices]
    rows += [struct.pack("<B4H", 4, *quad) for quad in surface.quads]
    header = HEADER.format(vertices=len(surface.positions), faces=len(surface.quads))
    return {"shell.ply": header.encode() + b"".join(rows)}
