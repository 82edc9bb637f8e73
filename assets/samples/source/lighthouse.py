"""A glTF scene: nested nodes, shared meshes, a texture, vertex colours, glass, a glowing lamp and a camera."""
import json
import struct
from math import cos, hypot, pi, sin, tau
from random import Random

from shapes import ball, lathe, mix, png, sheet

FLOAT, UNSIGNED_SHORT = 5126, 5123


class Glb:
    def __init__(self):
        self.json = {"asset": {"version": "2.0", "generator": "clipspace"}}
        self.data = b""

    def add(self, kind, **item):
        self.json.setdefault(kind, []).append(item)
        return len(self.json[kind]) - 1

    def view(self, data):
        view = self.add("bufferViews", buffer=0, byteOffset=len(self.data), byteLength=len(data))
        self.data += data + bytes(-len(data) % 4)
        return view

    def vectors(self, rows):
        form = struct.Struct(f"<{len(rows[0])}f")
        data = b"".join(form.pack(*row) for row in rows)
        columns = list(zip(*form.iter_unpack(data)))
        return self.add("accessors", bufferView=self.view(data), componentType=FLOAT, count=len(rows),
                        type=f"VEC{len(columns)}", min=list(map(min, columns)), max=list(map(max, columns)))

    def material(self, name, color, roughness=0.8, metallic=0, texture=None, **more):
        pbr = {"baseColorFactor": [*color, 1][:4], "roughnessFactor": roughness, "metallicFactor": metallic}
        if texture:
            image = self.add("images", name=name, mimeType="image/png", bufferView=self.view(texture))
            pbr["baseColorTexture"] = {"index": self.add("textures", source=image)}
        return self.add("materials", name=name, pbrMetallicRoughness=pbr, **more)

    def mesh(self, name, surface, material, **attributes):
        corners = [corner for triangle in surface.triangles() for corner in triangle]
        view = self.view(struct.pack(f"<{len(corners)}H", *corners))
        indices = self.add("accessors", bufferView=view, componentType=UNSIGNED_SHORT, count=len(corners), type="SCALAR")
        attributes = {key: self.vectors(rows) for key, rows in {"POSITION": surface.positions, **attributes}.items()}
        return self.add("meshes", name=name, primitives=[{"attributes": attributes, "indices": indices, "material": material}])

    def part(self, name, surface, material, **attributes):
        return self.add("nodes", name=name, mesh=self.mesh(name, surface, material, **attributes))

    def smooth_part(self, name, surface, material, **attributes):
        return self.part(name, surface, material, NORMAL=surface.normals(), **attributes)

    def bytes(self):
        text = json.dumps({**self.json, "buffers": [{"byteLength": len(self.data)}]}, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN") + self.data
        return struct.pack("<4s2I", b"glTF", 2, 12 + len(chunks)) + chunks


def island(glb):
    def place(u, v):
        angle, rough = tau * u, Random(round(u % 1 * 1000) * 1000 + round(v * 100)).uniform(-1, 1)
        radius = (1 - v) * (9.5 + sin(3 * angle) + 0.6 * sin(5 * angle + 1) + 0.5 * rough)
        height = min(0, 7.5 * v - 2.9 + 0.35 * rough)
        return (radius * sin(angle), height, radius * cos(angle))

    surface = sheet(36, 12, place)
    colors = [mix((0.2, 0.18, 0.17), (0.13, 0.3, 0.06), 1 + 1.5 * y) for _, y, _ in surface.positions]
    sea = lathe([(0, -3.4), (12.5, -3.4), (12.5, -2.3), (0, -2.3)], sides=48)
    return [glb.part("island", surface, glb.material("rock and grass", (1, 1, 1), 1), COLOR_0=colors),
            glb.part("sea", sea, glb.material("sea", (0.02, 0.2, 0.33), 0.3))]


def tower(glb, iron, red):
    stripes = png(256, 256, lambda u, v: (200, 48, 40) if (u + 2.5 * v) % 1 < 0.5 else (244, 240, 230))
    shaft = lathe([(1.9 - 0.75 * step / 8, 0.8 + step) for step in range(9)], sides=32)
    gallery = lathe([(1.15, 8.5), (1.85, 9), (1.85, 9.2), (1, 9.2), (1, 9.7), (0, 9.7)], sides=16)
    rail = lathe([(1.75 + 0.05 * cos(tau * step / 6), 10 + 0.05 * sin(tau * step / 6)) for step in range(7)], sides=32)
    post = glb.mesh("post", lathe([(0.035, 0), (0.035, 0.8)], sides=6), iron)
    places = ([1.75 * sin(tau * step / 16), 9.2, 1.75 * cos(tau * step / 16)] for step in range(16))
    glass = glb.material("glass", (0.6, 0.8, 0.9, 0.3), 0.1, alphaMode="BLEND", doubleSided=True)
    lamp = glb.material("lamp", (1, 0.8, 0.3), emissiveFactor=[1, 0.75, 0.25])
    stone = glb.material("stone", (0.5, 0.47, 0.42))
    return glb.add("nodes", name="tower", translation=[-1.5, 0, -1], children=[
        glb.part("plinth", lathe([(2.4, -0.3), (2.3, 0.8), (0, 0.8)], sides=8), stone),
        glb.smooth_part("shaft", shaft, glb.material("stripes", (1, 1, 1), 0.6, texture=stripes), TEXCOORD_0=shaft.uvs),
        glb.part("gallery", gallery, iron),
        glb.smooth_part("rail", rail, iron),
        glb.add("nodes", name="posts", children=[glb.add("nodes", mesh=post, translation=place) for place in places]),
        glb.smooth_part("lamp", lathe(ball(0.5, 10.3), sides=16), lamp),
        glb.part("lantern", lathe([(0.95, 9.7), (0.95, 11.1)], sides=8), glass),
        glb.part("cap", lathe([(0, 11.1), (1.3, 11.1), (0.6, 11.8), *ball(0.18, 12.3, 0.6, 4)], sides=8), red),
    ])


def cottage(glb, iron, red):
    def block(half, low, high):
        return lathe([(hypot(half, half), low), (hypot(half, half), high), (0, high)], sides=4, turn=pi / 4)

    pane = glb.mesh("pane", block(0.25, 0, 0.6), iron)
    panes = [([-0.55, 0.7, 0.9], [1, 1, 1]), ([0.9, 0.7, 0], [1, 1, 1.6]), ([0.45, 0, 0.9], [1, 2.2, 1])]
    return glb.add("nodes", name="cottage", translation=[2.6, 0, 1], scale=[1.3, 1, 1], children=[
        glb.part("walls", block(1.1, -0.3, 1.7), glb.material("whitewash", (0.85, 0.83, 0.76))),
        glb.part("roof", lathe([(0, 1.7), (1.9, 1.7), (0, 3)], sides=4, turn=pi / 4), red),
        *(glb.add("nodes", mesh=pane, translation=place, scale=scale) for place, scale in panes),
    ])


def files():
    glb = Glb()
    iron, red = glb.material("iron", (0.04, 0.05, 0.06), 0.45), glb.material("red paint", (0.5, 0.04, 0.03), 0.5)
    camera = glb.add("cameras", name="from the sea", type="perspective", perspective={"yfov": 0.8, "znear": 0.5})
    boat = glb.add("nodes", camera=camera, translation=[0, 0, 24], rotation=[sin(0.09), 0, 0, cos(0.09)])
    glb.add("scenes", nodes=[*island(glb), tower(glb, iron, red), cottage(glb, iron, red), boat])
    glb.json["scene"] = 0
    return {"lighthouse.glb": glb.bytes()}
