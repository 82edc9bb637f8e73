//! What the words and lines of a paste suggest. That decides only where the numbers cannot.

use super::form::Form;
use super::labels::numbers;
use super::tokens::Token;
use crate::explain::known::Layout;
use crate::math::{Axes, Direction};

/// Parts of names, in lower case and with no punctuation. The first that is found counts.
#[rustfmt::skip]
const DIRECTIONS: [(Direction, &[&str]); 2] = [
    (Direction::WorldFromView, &[
        "c2w", "cam2world", "camtoworld", "cameratoworld", "viewtoworld", "localtoworld", "worldfrom", "matrixworld",
        "transformmatrix", "pose",
    ]),
    (Direction::ViewFromWorld, &["w2c", "world2cam", "worldto", "fromworld", "extrinsic", "lookat", "view"]),
];
const AXES: [(Axes, &[&str]); 4] = [
    (Axes::OpenCv, &["opencv", "colmap", "cv2", "rvec", "extrinsic"]),
    (Axes::OpenGl, &["opengl", "glm", "nerf", "blender", "matrixworld", "transformmatrix", "worldtocameramatrix"]),
    (Axes::Direct3d, &["d3d", "directx", "xmmatrix", "localtoworldmatrix"]),
    (Axes::Unreal, &["unreal", "fmatrix"]),
];

#[derive(Clone, Copy, Debug)]
pub struct Hints {
    pub layout: Layout,
    /// Where a word says so, and not just the lines.
    pub named_layout: Option<Layout>,
    pub direction: Option<Direction>,
    pub axes: Option<Axes>,
}

impl Default for Hints {
    fn default() -> Self {
        Self { layout: Layout::ColumnMajor, named_layout: None, direction: None, axes: None }
    }
}

impl Hints {
    pub(super) fn among(tokens: &[Token], form: Form) -> Self {
        let plain = |token: &Token| match token {
            Token::Word(word) => Some(word.to_lowercase().replace(['_', '.'], "").replace("transpose", "")),
            _ => None,
        };
        let words: Vec<String> = tokens.iter().filter_map(plain).collect();
        let word_with = |parts: &[&str]| words.iter().find(|word| parts.iter().any(|part| word.contains(part)));

        let layouts: [(_, &[&str]); 2] =
            [(Layout::RowMajor, &["row"]), (Layout::ColumnMajor, &["col", "xaxis", "mat4", "mat3", "elements"])];
        let named_layout = layouts.into_iter().find(|(_, parts)| word_with(parts).is_some()).map(|(layout, _)| layout);
        let lines = tokens.split(|token| *token == Token::LineEnd).filter(|line| !numbers(line).is_empty()).count();
        // Graphics keeps sixteen numbers in columns. The smaller forms are computer vision's, which keeps rows.
        let usual = if lines == 4 || form != Form::Square4 { Layout::RowMajor } else { Layout::ColumnMajor };
        let direction = DIRECTIONS.into_iter().find_map(|(direction, parts)| {
            word_with(parts).map(|word| if word.contains("inv") { direction.opposite() } else { direction })
        });
        let axes = AXES.into_iter().find(|(_, parts)| word_with(parts).is_some()).map(|(axes, _)| axes);
        Self { layout: named_layout.unwrap_or(usual), named_layout, direction, axes }
    }
}
