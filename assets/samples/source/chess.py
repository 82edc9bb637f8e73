"""An OBJ model: named objects, quads, smoothing groups in place of normals, and a textured material."""
from math import pi, sin, sqrt

from shapes import add, ball, lathe, mix, png, sheet

SQUARES = 4
FOOT = [(0, 0), (0.34, 0), (0.36, 0.02), (0.36, 0.07), (0.33, 0.1), (0.32, 0.15), (0.24, 0.21), (0.2, 0.25)]


def stem(height):
    """Narrows from the foot, and ends in a collar."""
    return [*FOOT, (0.14, 0.15 + height / 3), (0.11, height - 0.06), (0.21, height - 0.02), (0.21, height + 0.01),
            (0.11, height + 0.04)]


PROFILES = {
    "pawn": stem(0.55) + ball(0.18, 0.75, 0.6),
    "rook": [*FOOT, (0.18, 0.5), (0.18, 0.7), (0.26, 0.78), (0.27, 0.8), (0.27, 1), (0.26, 1.02), (0.2, 1.02),
             (0.19, 1), (0.19, 0.92), (0, 0.92)],
    "bishop": stem(0.8) + [(0.17, 0.92), (0.19, 1.01), (0.16, 1.12), (0.09, 1.23), *ball(0.06, 1.33, 0.6, 4)],
    "queen": stem(1.05) + [(0.13, 1.2), (0.17, 1.33), (0.25, 1.45), (0.23, 1.47), (0.15, 1.46), (0.1, 1.53),
                           *ball(0.07, 1.62, 0.6, 4)],
}
PIECES = [("ivory", "queen", 0, 1), ("ivory", "pawn", 1, 3), ("ivory", "rook", 3, 3), ("ivory", "pawn", 0, 3),
          ("ebony", "bishop", 2, 0), ("ebony", "pawn", 2, 2), ("ebony", "rook", 3, 1)]
MATERIALS = """\
newmtl ivory
Kd 0.93 0.88 0.76
Ns 400

newmtl ebony
Kd 0.24 0.17 0.15
Ns 500

newmtl frame
Kd 0.42 0.24 0.14
Ns 200

newmtl board
Kd 1 1 1
Ns 250
map_Kd -clamp on chess.png
"""


def wood(u, v):
    is_dark = (int(u * SQUARES) + int(v * SQUARES)) % 2
    along, across = (u, v) if is_dark else (v, u)
    grain = round(2 + 2 * sin(170 * across + 2.5 * sin(9 * along + 20 * across))) / 4
    return mix((128, 78, 46), (112, 66, 38), grain) if is_dark else mix((228, 196, 146), (216, 181, 128), grain)


def statements(name, material, surface, smoothing, offset=(0, 0, 0)):
    """Indices count back from the end, so that objects can follow each other in any order."""
    places = list(dict.fromkeys(surface.positions))
    yield f"o {name}\nusemtl {material}\ns {smoothing}"
    yield from ("v %.4g %.4g %.4g" % add(place, offset) for place in places)
    is_textured = material == "board"
    yield from (f"vt {u:g} {v:g}" for u, v in surface.uvs if is_textured)
    for quad in surface.quads:
        corners = dict.fromkeys(places.index(surface.positions[corner]) - len(places) for corner in quad)
        yield "f " + " ".join(f"{corner}/{corner}" if is_textured else str(corner) for corner in corners)


def files():
    half = SQUARES / 2
    edge = [(0, -0.25), (half + 0.35, -0.25), (half + 0.35, -0.08), (half + 0.25, 0), (half, 0)]
    frame = lathe([(sqrt(2) * reach, height) for reach, height in edge], sides=4, turn=pi / 4)
    lines = ["mtllib chess.mtl", *statements("frame", "frame", frame, "off")]
    lines += statements("board", "board", sheet(1, 1, lambda u, v: (SQUARES * u - half, 0, half - SQUARES * v)), "off")
    for material, kind, file, rank in PIECES:
        offset = (file + 0.5 - half, 0, rank + 0.5 - half)
        lines += statements(f"{material} {kind}", material, lathe(PROFILES[kind], sides=20), 1, offset)
    return {"chess.obj": "\n".join([*lines, ""]).encode(), "chess.mtl": MATERIALS.encode(), "chess.png": png(512, 512, wood)}
