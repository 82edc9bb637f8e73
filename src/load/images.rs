//! Collects the images that a model's materials use, and decodes each of them once, in parallel.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::Vec3;
use rayon::prelude::*;

use super::context::LoadContext;
use super::error::{Cause, Fault, Result};
use super::limits;
use super::opacity::OpacityChannel;
use super::pixels::{self, ImageSize};
use super::report::Stage;
use crate::scene::{ColorSpace, Image, ImageId, Maps, Scene, Storage, Texture, Workflow};

pub enum ImageSource<'a> {
    File(PathBuf),
    Embedded(Cow<'a, [u8]>),
    /// The image could not be found, for this reason.
    Missing(Fault),
}

impl ImageSource<'_> {
    /// Looks for the image file that the file at `referrer` calls `reference`.
    pub fn named(reference: &str, referrer: &Path, context: &LoadContext) -> Self {
        context.side_files.find(referrer, reference).map_or_else(Self::Missing, Self::File)
    }
}

/// What a material reads from an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ImageUsage {
    Color,
    Data,
    /// This channel is copied into the image's alpha.
    Opacity(OpacityChannel),
}

/// A key that detects repeated requests for one image without reading it.
#[derive(PartialEq, Eq, Hash)]
enum ImageKey {
    File(PathBuf),
    Memory { address: usize, length: usize },
    Missing { name: String },
}

struct Request<'a> {
    name: String,
    source: ImageSource<'a>,
    usage: ImageUsage,
}

/// An image whose header has been read.
struct EncodedImage<'a> {
    name: String,
    encoded: Cow<'a, [u8]>,
    size: ImageSize,
    usage: ImageUsage,
}

#[derive(Default)]
pub struct ImageRequests<'a> {
    requests: Vec<Request<'a>>,
    ids: HashMap<(ImageKey, ImageUsage), ImageId>,
    ktx2: Ktx2Handling,
}

/// Whether KTX2 images are decoded to RGBA or stay compressed for the GPU.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Ktx2Handling {
    /// The reader needs the pixels, to work out how an image is meant to be used.
    #[default]
    Decoded,
    Kept,
}

/// An image for each request, or `None` where it could not be read.
pub struct DecodedImages(Vec<Option<Image>>);

impl<'a> ImageRequests<'a> {
    pub fn new(ktx2: Ktx2Handling) -> Self {
        Self { ktx2, ..Self::default() }
    }

    /// Requests an image. Materials can use the returned id, which [`DecodedImages::add_to`] later renumbers.
    pub fn add(&mut self, name: String, source: ImageSource<'a>, usage: ImageUsage) -> ImageId {
        let request = Request { name, source, usage };
        *self.ids.entry((request.identity(), usage)).or_insert_with(|| {
            self.requests.push(request);
            ImageId(self.requests.len() as u32 - 1)
        })
    }

    /// Whether the image was found, though it may yet fail to decode.
    pub fn is_found(&self, id: ImageId) -> bool {
        !matches!(self.requests[id.0 as usize].source, ImageSource::Missing(_))
    }

    /// Decodes the images while `build_meshes` runs. A bad image is a warning, but one over a limit is an error.
    pub fn decode_during<T: Send>(
        self,
        context: &LoadContext,
        build_meshes: impl FnOnce() -> Result<T> + Send,
    ) -> Result<(DecodedImages, T)> {
        let (ktx2, measured) = (self.ktx2, self.measure(context)?);
        let tick = context.progress.ticker(Stage::DecodingImages, measured.len());
        let decode = |image: Option<EncodedImage>| {
            let image = image?.decode(ktx2, context)?;
            tick();
            Some(image)
        };
        let (meshes, images) =
            rayon::join(build_meshes, || measured.into_par_iter().with_max_len(1).map(decode).collect());
        Ok((DecodedImages(images), meshes?))
    }

    fn measure(self, context: &LoadContext) -> Result<Vec<Option<EncodedImage<'a>>>> {
        let measured: Vec<_> =
            self.requests.into_par_iter().map(|request| request.measure(context)).collect::<Result<_>>()?;
        let all = measured.iter().flatten();
        let pixels: u64 = all.clone().map(|image| image.size.pixels()).sum();
        let decoded: u64 = all.clone().map(|image| image.size.pixels() * u64::from(image.size.bytes_per_pixel)).sum();
        let stored: u64 = all.map(|image| image.encoded.len() as u64).sum();
        limits::ALL_PIXELS.check(pixels)?;
        limits::unpacked_pixels(stored).check(pixels)?;
        limits::decoded_images(stored).check(decoded.div_ceil(1 << 20))?;
        Ok(measured)
    }
}

fn warn_of_texture(context: &LoadContext, name: &str, fault: &Fault) {
    context.warnings.add(format_args!("texture \"{name}\" is left out: {fault}"));
}

impl<'a> Request<'a> {
    fn identity(&self) -> ImageKey {
        match &self.source {
            ImageSource::File(path) => ImageKey::File(path.clone()),
            ImageSource::Embedded(bytes) => ImageKey::Memory { address: bytes.as_ptr().addr(), length: bytes.len() },
            ImageSource::Missing(_) => ImageKey::Missing { name: self.name.clone() },
        }
    }

    fn measure(self, context: &LoadContext) -> Result<Option<EncodedImage<'a>>> {
        let Self { name, source, usage } = self;
        let encoded = match source {
            ImageSource::File(path) => context.files.read(&path).map(Cow::Owned),
            ImageSource::Embedded(bytes) => Ok(bytes),
            ImageSource::Missing(fault) => Err(fault),
        };
        match encoded.and_then(|encoded| Ok((pixels::measure(&encoded)?, encoded))) {
            Ok((size, encoded)) => Ok(Some(EncodedImage { name, encoded, size, usage })),
            Err(fault) if matches!(fault.cause(), Cause::OverLimit { .. }) => {
                Err(fault.within(format!("texture \"{name}\"")))
            }
            Err(fault) => {
                warn_of_texture(context, &name, &fault);
                Ok(None)
            }
        }
    }
}

impl EncodedImage<'_> {
    fn decode(self, ktx2: Ktx2Handling, context: &LoadContext) -> Option<Image> {
        let Self { name, encoded, size, usage } = self;
        let is_kept = ktx2 == Ktx2Handling::Kept && pixels::can_stay_compressed(&encoded, size);
        let (storage, bytes) = match is_kept {
            true => (Storage::Basis, pixels::check_levels(&encoded, size).map(|()| encoded.into_owned())),
            false => (Storage::Rgba, pixels::decode(&encoded, size)),
        };
        let bytes = match bytes {
            Ok(bytes) => bytes,
            Err(fault) => {
                warn_of_texture(context, &name, &fault);
                return None;
            }
        };
        let color_space = if usage == ImageUsage::Color { ColorSpace::Srgb } else { ColorSpace::Linear };
        let mut image = Image { name, width: size.width, height: size.height, bytes, storage, color_space };
        if let ImageUsage::Opacity(channel) = usage {
            channel.move_to_alpha(&mut image);
        }
        Some(image)
    }
}

impl DecodedImages {
    /// Moves the images into `scene`, and removes from its materials the maps whose images failed to load.
    pub fn add_to(self, scene: &mut Scene) {
        let ids: Vec<_> = self.0.into_iter().map(|image| image.map(|image| scene.add_image(image))).collect();
        let renumbered = |map: Option<Texture>| Some(Texture { image: ids[map?.image.0 as usize]?, ..map? });
        for material in &mut scene.materials {
            if let Some(layers) = &mut material.layers {
                layers.maps = layers.maps.map(renumbered);
            }
            let [base_color, metallic_roughness, normal, occlusion, emissive, opacity] =
                material.maps.all().map(renumbered);
            // Without its map, the emissive factor would make the whole surface glow.
            if material.maps.emissive.is_some() && emissive.is_none() {
                material.emissive = Vec3::ZERO;
            }
            // Without their map, the specular and glossiness factors would make the surface a colourless mirror.
            let is_glossiness_lost = material.maps.metallic_roughness.is_some() && metallic_roughness.is_none();
            if is_glossiness_lost && material.workflow != Workflow::MetallicRoughness {
                material.workflow = Workflow::MetallicRoughness;
                material.roughness = material.roughness.max(0.6);
            }
            material.maps = Maps { base_color, metallic_roughness, normal, occlusion, emissive, opacity };
        }
    }
}
