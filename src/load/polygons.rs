//! Cuts polygons and strips into triangles.

/// The triangles of a strip. Every other one is turned over, so that all wind the same way.
pub fn strip_triangles(strip: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    strip.array_windows().enumerate().map(|(number, &[a, b, c])| if number % 2 == 0 { [a, b, c] } else { [b, a, c] })
}
