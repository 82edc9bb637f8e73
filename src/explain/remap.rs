//! The matrix that carries OpenGL's depth, from −1 to 1, onto 0 to 1. Tutorials call it `OPENGL_TO_WGPU_MATRIX` or a
//! clip correction, and it is often written transposed:
//!
//! ```text
//! | 1  0   0    0   |               | 1  0   0    0 |
//! | 0  ±1  0    0   |    and not    | 0  ±1  0    0 |
//! | 0  0   0.5  0.5 |               | 0  0   0.5  0 |
//! | 0  0   0    1   |               | 0  0   0.5  1 |
//! ```

use glam::DMat4;

use super::explanation::Explanation;
use super::findings::{Misuse, Note, Problem};
use super::known::Layout;
use super::paste::Paste;
use crate::math::{ClipSpace, Convention, DepthOrder};

fn onto(convention: Convention) -> DMat4 {
    let standard = |convention| ClipSpace::new(convention, DepthOrder::Standard);
    standard(Convention::OpenGl).map_to(standard(convention))
}

/// What to say of a paste that is the remap and nothing else. Only its `layout` can tell whether it is transposed.
pub fn alone(paste: &Paste, layout: Option<Layout>) -> Option<Explanation> {
    let is_remap = |&layout: &Layout| {
        let matrix = paste.matrix(layout).value;
        [Convention::WebGpu, Convention::Vulkan].iter().any(|&target| matrix.abs_diff_eq(onto(target), 1e-6))
    };
    let right_as = Layout::ALL.into_iter().find(is_remap)?;
    let shown = layout.unwrap_or(right_as);
    let named =
        Explanation::no_camera(shown, paste.matrix(shown).value, Problem::RemapAlone { right_as, stored_as: layout });
    let is_right = layout == Some(right_as);
    Some(if is_right {
        Explanation { refusal: None, remark: Some(Note::RemapAloneIsRight(shown)), ..named }
    } else {
        named
    })
}

impl Misuse {
    pub(super) const ALL: [Self; 3] = [Self::Transposed, Self::OnTheRight, Self::TransposedOnTheRight];

    /// The product that was meant.
    pub(super) fn mend(self, product: DMat4) -> DMat4 {
        let remap = onto(Convention::WebGpu);
        let opengl = match self {
            Self::Transposed => remap.transpose().inverse() * product,
            Self::OnTheRight => product * remap.inverse(),
            Self::TransposedOnTheRight => product * remap.transpose().inverse(),
        };
        remap * opengl
    }
}
