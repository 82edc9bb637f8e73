// Constants and small functions that many shaders share: vector helpers, sRGB decoding and the Bayer dither matrix.

const PI = 3.14159265;

// The share of light that all but metals mirror, head on.
const DIELECTRIC = 0.04;

// Like `normalize`, but zero stays zero.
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

// Bayer's ordering of each 4×4 block of pixels, from 0 to 15: neighbours are as unlike as they can be.
fn bayer(pixel: vec2u) -> u32 {
    let mixed = pixel.x ^ pixel.y;
    return ((mixed & 1u) << 3u) | ((pixel.y & 1u) << 2u) | (mixed & 2u) | ((pixel.y & 2u) >> 1u);
}
