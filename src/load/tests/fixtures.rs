//! The same square, from −1.5 to 1.5 and facing +Z, in each format.

pub const SQUARE: [[f32; 3]; 4] = [[-1.5, -1.5, 0.0], [1.5, -1.5, 0.0], [1.5, 1.5, 0.0], [-1.5, 1.5, 0.0]];
pub const SQUARE_TRIANGLES: [[usize; 3]; 2] = [[0, 1, 2], [0, 2, 3]];

pub const OBJ_VERTICES: &str = "v -1.5 -1.5 0\nv 1.5 -1.5 0\nv 1.5 1.5 0\nv -1.5 1.5 0\n";

pub fn obj() -> String {
    format!("# Façade\no façade\n{OBJ_VERTICES}f 1 2 3 4\n")
}

/// This OBJ square has UVs, and uses the material `paint` from the libraries named.
pub fn painted_obj(libraries: &str) -> String {
    format!("mtllib {libraries}\n{OBJ_VERTICES}vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl paint\nf 1/1 2/2 3/3 4/4\n")
}

pub fn text_stl() -> String {
    let vertex = |corner: usize| format!("   vertex {}\n", SQUARE[corner].map(|value| value.to_string()).join(" "));
    let facet = |corners: [usize; 3]| {
        format!(" facet normal 0 0 1\n  outer loop\n{}  endloop\n endfacet\n", corners.map(vertex).concat())
    };
    format!("solid façade\n{}endsolid façade\n", SQUARE_TRIANGLES.map(facet).concat())
}

/// `spare` is the 16 bits after each facet.
pub fn binary_stl(header: &[u8], spare: [u16; 2]) -> Vec<u8> {
    let mut bytes = header.to_vec();
    bytes.resize(80, b' ');
    bytes.extend(2u32.to_le_bytes());
    for (corners, spare) in SQUARE_TRIANGLES.into_iter().zip(spare) {
        let vectors = [[0.0, 0.0, 1.0]].into_iter().chain(corners.map(|corner| SQUARE[corner]));
        bytes.extend(vectors.flatten().flat_map(f32::to_le_bytes));
        bytes.extend(spare.to_le_bytes());
    }
    bytes
}

pub const PLY_VERTEX: &str = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
pub const PLY_FACE: &str = "element face 1\nproperty list uchar int vertex_indices\n";
pub const PLY_ROWS: &str = "-1.5 -1.5 0\n1.5 -1.5 0\n1.5 1.5 0\n-1.5 1.5 0\n";

pub fn ply_with(elements: &str, rows: &str) -> String {
    format!("ply\nformat ascii 1.0\ncomment Façade\n{elements}end_header\n{rows}")
}

pub fn text_ply() -> String {
    ply_with(&format!("{PLY_VERTEX}{PLY_FACE}"), &format!("{PLY_ROWS}4 0 1 2 3\n"))
}

/// The binary data begins with `first_byte`, in a property that is not used.
pub fn binary_ply(line_end: &str, first_byte: u8) -> Vec<u8> {
    let extra = "element extra 1\nproperty uchar unused\n";
    let header = format!("ply\nformat binary_little_endian 1.0\n{extra}{PLY_VERTEX}{PLY_FACE}end_header\n");
    let mut bytes = header.replace('\n', line_end).into_bytes();
    bytes.push(first_byte);
    bytes.extend(SQUARE.into_iter().flatten().flat_map(f32::to_le_bytes));
    bytes.push(4);
    bytes.extend((0..4).flat_map(i32::to_le_bytes));
    bytes
}

/// Returns each fixture with a name for its file.
pub fn texts() -> [(&'static str, String); 4] {
    let gltf = super::gltf::Gltf::square().text();
    [("m.obj", obj()), ("m.stl", text_stl()), ("m.ply", text_ply()), ("m.gltf", gltf)]
}

pub fn binaries() -> [(&'static str, Vec<u8>); 3] {
    let glb = super::gltf::Gltf::square().glb();
    [("m.stl", binary_stl(b"solid", [0; 2])), ("m.ply", binary_ply("\n", 0)), ("m.glb", glb)]
}

pub fn all() -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    texts().map(|(name, text)| (name, text.into_bytes())).into_iter().chain(binaries())
}
