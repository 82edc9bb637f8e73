//! STL, as text or binary. Its normals are not read: they are often wrong, and facets are shaded flat anyway.

mod binary;
mod scene;
mod shared_corners;
mod text;

pub(super) use {binary::read as read_binary, text::read as read_text};
