// Constants and small functions that many shaders share: vector helpers, sRGB decoding and the Bayer dither matrix.

const PI = 3.14159265;

// This is F0, the share of light that a non-metal reflects head on.
const DIELECTRIC = 0.04;

// Normalizes a vector, but leaves a zero vector as it is.
fn unit(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}

fn largest(sizes: vec3f) -> f32 {
    return max(max(sizes.x, sizes.y), max(sizes.z, 1e-36));
}

fn mean(color: vec3f) -> f32 {
    return (color.r + color.g + color.b) / 3.0;
}

// The target encodes sRGB, so this is what to write for it to store `encoded`.
fn linear_from_srgb(encoded: vec3f) -> vec3f {
    return select(pow((encoded + 0.055) / 1.055, vec3f(2.4)), encoded / 12.92, encoded <= vec3f(0.04045));
}

// Returns the pixel's rank in a 4×4 Bayer matrix, from 0 to 15. Neighbours are as unlike as they can be.
fn bayer(pixel: vec2u) -> u32 {
    let mixed = pixel.x ^ pixel.y;
    return ((mixed & 1u) << 3u) | ((pixel.y & 1u) << 2u) | (mixed & 2u) | ((pixel.y & 2u) >> 1u);
}
