//! The ways in which programs print a matrix.

/// A template in which `@` stands for each number. In each group of four, `?` is its index and `!` its byte offset.
pub struct Style {
    pub name: &'static str,
    start: &'static str,
    group: &'static str,
    between: &'static str,
    end: &'static str,
}

const fn style(name: &'static str, [start, group, between, end]: [&'static str; 4]) -> Style {
    Style { name, start, group, between, end }
}

pub const STYLES: &[Style] = &[
    style("bare", ["", "@ @ @ @", " ", ""]),
    style("CSV", ["", "@,@,@,@", "\r\n", "\r\n"]),
    style("GLM", ["mat4x4(", "(@, @, @, @)", ", ", ")"]),
    style("GLM in a debugger", ["glm::mat<4, 4, float, 0> $1 = {", "[?] = {x = @, y = @, z = @, w = @}", ", ", "}"]),
    style("glam", ["Mat4 { ", "x_axis: Vec4(@, @, @, @)", ", ", " }"]),
    style("Rust", ["let m: [[f32; 4]; 4] = [", "[@f32, @_f32, @, @]", ",\n", "];"]),
    style("WGSL", ["const m = mat4x4<f32>(", "vec4<f32>(@, @, @, @)", ",\n", ");"]),
    style("HLSL", ["static const float4x4 m = {\n", "@f, @f, @f, @f, // row ?, 60 degrees", "\n", "\n};"]),
    style("C", ["float m[4][4] = { /* 16 floats */\n", "{ @F, @F, @F, @F }", ",\n", "};"]),
    style("assignments", ["", "m[?][0] = @; m[?][1] = @; m(?, 2) = @; m.m?3 = @;", "\n", ""]),
    style("NumPy", ["Out[7]: array([", "[@, @, @, @]", ",\n       ", "], dtype=float32)"]),
    style("NumPy source", ["np.array([", "np.float32(@), @, @, @", ", ", "]).reshape(4, 4) # 2 of 3"]),
    style("pandas", ["   0  1  2  3\n", "?  @  @  @  @", "\n", ""]),
    style("three.js", ["Matrix4 {elements: Array(16)} elements: (16) [", "@, @, @, @", ", ", "]"]),
    style("typed array as JSON", ["{", r#""?0":@,"?1":@,"?2":@,"?3":@"#, ",", "}"]),
    style("PyGLM", ["", "[ @ ][ @ ][ @ ][ @ ]", "\n", ""]),
    style(
        "browser console",
        [
            "Float32Array(16) [",
            "@, @, @, @",
            ", ",
            ", buffer: ArrayBuffer(64), byteLength: 64, byteOffset: 0, length: 16, Symbol(Symbol.toStringTag): 'Float32Array']",
        ],
    ),
    style("Unity", ["", "@\t@\t@\t@", "\n", "\nUnityEngine.Debug:Log (object) (at Assets/Cam.cs:12)"]),
    style("System.Numerics", ["{ ", "{M?1:@ M?2:@ M?3:@ M?4:@}", " ", " }"]),
    style("Blender", ["<Matrix 4x4 ", "(@, @, @, @)", "\n            ", ">"]),
    style("RenderDoc", ["mvp float4x4 (column_major)\n", "mvp.row? @, @, @, @ float4", "\n", ""]),
    style("RenderDoc with offsets", ["mvp\t0\tfloat4x4\n", "mvp.row?\t@, @, @, @\t!\tfloat4", "\n", ""]),
    style("row labels", ["", "Row ?: | @ @ @ @ |", "\n", ""]),
    style("log line", ["2025-03-01 12:30:59.120 INFO camera 2: [", "@, @, @, @", ", ", "]"]),
    style("coloured log", ["\u{1b}[32mINFO\u{1b}[0m ", "\u{1b}[1;34m@ @ @ @\u{1b}[0m", "\n", ""]),
    style("YAML", ["matrix:\n", "- - @\n  - @\n  - @\n  - @", "\n", ""]),
    style("LaTeX", [r"\begin{bmatrix}", "@ & @ & @ & @", r" \\ ", r"\end{bmatrix}"]),
    style("escaped string", ["\"", r"@\t@\t@\t@", r"\n", "\""]),
];

impl Style {
    pub fn print(&self, numbers: &[String; 16]) -> String {
        let group = |(index, four): (usize, &[String])| {
            let labelled = self.group.replace('?', &index.to_string()).replace('!', &(16 * index).to_string());
            four.iter().fold(labelled, |text, number| text.replacen('@', number, 1))
        };
        let groups: Vec<String> = numbers.chunks(4).enumerate().map(group).collect();
        [self.start, &groups.join(self.between), self.end].concat()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Notation {
    F64,
    F32,
    /// As JavaScript prints a `Float32Array`.
    F32AsF64,
    Decimals(usize),
    Exponent(usize),
}

impl Notation {
    pub fn print(self, value: f64) -> String {
        match self {
            Self::F64 => format!("{value:?}"),
            Self::F32 => format!("{:?}", value as f32),
            Self::F32AsF64 => format!("{}", f64::from(value as f32)),
            Self::Decimals(decimals) => format!("{:.decimals$}", value as f32),
            Self::Exponent(digits) => format!("{:.*E}", digits - 1, value as f32),
        }
    }
}
