//! A matrix as source code.

use glam::DMat4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    Wgsl,
    Glsl,
    Json,
}

impl Language {
    pub const ALL: [Self; 4] = [Self::Rust, Self::Wgsl, Self::Glsl, Self::Json];

    pub const fn name(self) -> &'static str {
        ["Rust", "WGSL", "GLSL", "JSON"][self as usize]
    }

    /// The three languages take columns, as the `f32` that a GPU gets. JSON has rows, as `--json` does.
    pub fn source(self, name: &str, matrix: DMat4) -> String {
        let column = |index| matrix.col(index).to_array().map(|value| format!("{:?}", value as f32 + 0.0)).join(", ");
        let columns = [0, 1, 2, 3].map(column).join(",\n    ");
        match self {
            Self::Rust => format!("let {name} = glam::Mat4::from_cols_array(&[\n    {columns},\n]);"),
            Self::Wgsl => format!("const {name} = mat4x4f(\n    {columns},\n);"),
            Self::Glsl => format!("const mat4 {name} = mat4(\n    {columns}\n);"),
            Self::Json => serde_json::json!(crate::text::rows(matrix)).to_string(),
        }
    }
}
