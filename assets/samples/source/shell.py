"""A binary PLY with normals and vertex colours: a sea shell, which is a tube that grows along a spiral."""
import struct
from math import cos, exp, sin, tau

from shapes import mix, sheet

TURNS = 6
GROWTH = 0.068
# Turns the opening toward the default view.
MOUTH = 3.6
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
    return -tau * TURNS * (0.6 * u + 0.4 * u**3)


def place(u, v):
    size, around = exp(GROWTH * angle(u)), tau * v
    tube = 0.8 * (1 + 0.025 * cos(12 * around)) * min(1, 30 * (1 - u))
    reach = size * (0.8 + tube * cos(around))
    along = size * (4.6 + 1.3 * tube * sin(around))
    return (along - 3, reach * cos(angle(u) + MOUTH), -reach * sin(angle(u) + MOUTH))


def color(u, v):
    flame = sin(7 * angle(u) + 1.6 * sin(2 * tau * v))
    return [round(channel) for channel in mix((247, 232, 208), (176, 84, 40), 0.35 + 1.1 * flame)]


def files():
    surface = sheet(200, 48, place)
    vertices = zip(surface.positions, surface.normals(), surface.uvs)
    rows = [struct.pack("<6f3B", *position, *normal, *color(*uv)) for position, normal, uv in vertices]
    rows += [struct.pack("<B4H", 4, *quad) for quad in surface.quads]
    header = HEADER.format(vertices=len(surface.positions), faces=len(surface.quads))
    return {"shell.ply": header.encode() + b"".join(rows)}
