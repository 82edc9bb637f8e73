//! Converts a material's texture references, and requests their images.

use std::collections::HashMap;

use glam::{Affine2, Vec2};

use super::buffers::{Asset, decode_data_uri};
use super::schema::{self, TextureInfo};
use crate::load::error::{Fault, Result, item};
use crate::load::images::{ImageRequests, ImageSource, ImageUsage, Ktx2Handling};
use crate::load::text;
use crate::scene::{Filter, ImageId, Sampler, Texture, UvSet, Wrap};

/// Which `TEXCOORD_n` fills each of a primitive's two UV sets.
pub type UvSets = [Option<usize>; 2];

pub struct Textures<'a> {
    asset: &'a Asset<'a>,
    pub requests: ImageRequests<'a>,
    ids: HashMap<(usize, ImageUsage), ImageId>,
}

impl<'a> Textures<'a> {
    pub fn new(asset: &'a Asset<'a>) -> Self {
        Self { asset, requests: ImageRequests::new(Ktx2Handling::Kept), ids: HashMap::new() }
    }

    pub fn convert(&mut self, info: &TextureInfo, usage: ImageUsage, uv_sets: &mut UvSets) -> Result<Option<Texture>> {
        let document = self.asset.document;
        let Some(index) = info.index.and_then(|index| usize::try_from(index).ok()) else { return Ok(None) };
        let texture = item(&document.textures, index, "texture")?;
        let Some(image) = texture.extensions.webp.source.or(texture.source).or(texture.extensions.basis.source) else {
            return Ok(Some(self.lost(index, "it has no image of a supported kind")));
        };
        let transform = &info.extensions.transform;
        let Some(uv_set) = claim(uv_sets, transform.tex_coord.unwrap_or(info.tex_coord)) else {
            return Ok(Some(self.lost(index, "its material already uses two other UV sets")));
        };
        let declared = texture.sampler.map(|sampler| item(&document.samplers, sampler, "sampler")).transpose()?;
        // glTF's rotation is anticlockwise in the image, where V points down, so its sign is flipped.
        let scale = transform.scale.map_or(Vec2::ONE, Vec2::from);
        let image_from_uv = Affine2::from_scale_angle_translation(scale, -transform.rotation, transform.offset.into());
        Ok(Some(Texture {
            image: self.request(image, usage)?,
            sampler: declared.map(sampler).unwrap_or_default(),
            uv_set,
            image_from_uv: if image_from_uv.is_finite() { image_from_uv } else { Affine2::IDENTITY },
        }))
    }

    /// Returns a texture with a missing image, so that its material gets the same warning and repair as for a missing
    /// file.
    fn lost(&mut self, index: usize, cause: &str) -> Texture {
        Texture::new(self.requests.add(
            format!("texture {index}"),
            ImageSource::Missing(Fault::invalid(cause)),
            ImageUsage::Data,
        ))
    }

    fn request(&mut self, index: usize, usage: ImageUsage) -> Result<ImageId> {
        if let Some(&id) = self.ids.get(&(index, usage)) {
            return Ok(id);
        }
        let Asset { document, buffers, context } = self.asset;
        let image = item(&document.images, index, "image")?;
        let (name, source) = match (image.buffer_view, &image.uri) {
            (Some(view), _) => (&image.name, ImageSource::Embedded(buffers.view(view)?.into())),
            (None, Some(uri)) => match decode_data_uri(uri) {
                Some(bytes) => {
                    (&image.name, bytes.map_or_else(ImageSource::Missing, |bytes| ImageSource::Embedded(bytes.into())))
                }
                None => (uri, ImageSource::named(uri, context.path, context)),
            },
            (None, None) => (&image.name, ImageSource::Missing(Fault::invalid("it has no data"))),
        };
        let id = self.requests.add(text::name_or_number(name, "image", index), source, usage);
        self.ids.insert((index, usage), id);
        Ok(id)
    }
}

/// Returns the UV set that holds `tex_coord`, and assigns it a free one if none does yet.
fn claim(uv_sets: &mut UvSets, tex_coord: usize) -> Option<UvSet> {
    let mut sets = uv_sets.iter_mut().zip([UvSet::First, UvSet::Second]);
    sets.find_map(|(held, set)| (*held.get_or_insert(tex_coord) == tex_coord).then_some(set))
}

fn sampler(declared: &schema::Sampler) -> Sampler {
    const NEAREST: u32 = 9728;
    const LINEAR: u32 = 9729;
    const NEAREST_MIPMAP_NEAREST: u32 = 9984;
    const LINEAR_MIPMAP_NEAREST: u32 = 9985;
    const NEAREST_MIPMAP_LINEAR: u32 = 9986;
    let (minify, mipmaps) = match declared.min_filter {
        NEAREST => (Filter::Nearest, None),
        LINEAR => (Filter::Linear, None),
        NEAREST_MIPMAP_NEAREST => (Filter::Nearest, Some(Filter::Nearest)),
        LINEAR_MIPMAP_NEAREST => (Filter::Linear, Some(Filter::Nearest)),
        NEAREST_MIPMAP_LINEAR => (Filter::Nearest, Some(Filter::Linear)),
        _ => (Filter::Linear, Some(Filter::Linear)),
    };
    let magnify = if declared.mag_filter == NEAREST { Filter::Nearest } else { Filter::Linear };
    Sampler { wrap_u: wrap(declared.wrap_s), wrap_v: wrap(declared.wrap_t), magnify, minify, mipmaps }
}

fn wrap(code: u32) -> Wrap {
    const CLAMP_TO_EDGE: u32 = 33071;
    const MIRRORED_REPEAT: u32 = 33648;
    match code {
        CLAMP_TO_EDGE => Wrap::Clamp,
        MIRRORED_REPEAT => Wrap::Mirror,
        _ => Wrap::Repeat,
    }
}
