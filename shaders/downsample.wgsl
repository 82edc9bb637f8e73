// Mipmap downsampling, for the picture that rough glass blurs.

// #import fullscreen
// #import view

// Computes the next mipmap from 4×4 texels of the one that is bound.
@fragment
fn downsample_fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let size = textureDimensions(earlier_picture);
    let uv = pixel.xy / vec2f(max(size / 2u, vec2u(1u)));
    var sum = vec4f(0.0);
    for (var corner = 0u; corner < 4u; corner++) {
        let offset = 2.0 * vec2f(vec2u(corner & 1u, corner >> 1u)) - 1.0;
        sum += textureSampleLevel(earlier_picture, picture_sampler, uv + offset / vec2f(size), 0.0);
    }
    return sum / 4.0;
}
