//! The images that a model's materials ask for, each decoded once and all in parallel.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::Vec3;
use rayon::prelude::*;

use super::error::{Cause, Fault, Result};
use super::job::Job;
use super::limits;
use super::opacity::Channel;
use super::pixels::{self, Size};
use super::progress::Stage;
use crate::scene::{ColorSpace, Image, ImageId, Maps, Scene, Storage, Texture, Workflow};

pub enum Source<'a> {
    File(PathBuf),
    Embedded(Cow<'a, [u8]>),
    /// It could not be found, for this reason.
    Missing(Fault),
}

impl Source<'_> {
    /// The image that the file at `referrer` calls `reference`.
    pub fn named(reference: &str, referrer: &Path, job: &Job) -> Self {
        job.side_files.find(referrer, reference).map_or_else(Self::Missing, Self::File)
    }
}

/// What a material reads from an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Usage {
    Color,
    Data,
    /// Moved to the image's alpha.
    Opacity(Channel),
}

/// Tells sources apart without reading them.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Memory { address: usize, length: usize },
    Missing { name: String },
}

struct Request<'a> {
    name: String,
    source: Source<'a>,
    usage: Usage,
}

/// An image whose header has been read.
struct Measured<'a> {
    name: String,
    encoded: Cow<'a, [u8]>,
    size: Size,
    usage: Usage,
}

#[derive(Default)]
pub struct ImageRequests<'a> {
    requests: Vec<Request<'a>>,
    ids: HashMap<(Identity, Usage), ImageId>,
    ktx2: Ktx2,
}

/// What becomes of a KTX2 image.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Ktx2 {
    /// For a format whose reader must look at the pixels to know how they are meant.
    #[default]
    Decoded,
    Kept,
}

/// An image for each request, or `None` where it could not be read.
pub struct DecodedImages(Vec<Option<Image>>);

impl<'a> ImageRequests<'a> {
    pub fn new(ktx2: Ktx2) -> Self {
        Self { ktx2, ..Self::default() }
    }

    /// The id is for use in a material, and holds until [`DecodedImages::add_to`] renumbers it.
    pub fn add(&mut self, name: String, source: Source<'a>, usage: Usage) -> ImageId {
        let request = Request { name, source, usage };
        *self.ids.entry((request.identity(), usage)).or_insert_with(|| {
            self.requests.push(request);
            ImageId(self.requests.len() as u32 - 1)
        })
    }

    /// Whether the image was found, though it may yet fail to decode.
    pub fn is_found(&self, id: ImageId) -> bool {
        !matches!(self.requests[id.0 as usize].source, Source::Missing(_))
    }

    /// Decodes the images while `build_meshes` runs. A bad image is a warning, but one over a limit is an error.
    pub fn decode_beside<T: Send>(
        self,
        job: &Job,
        build_meshes: impl FnOnce() -> Result<T> + Send,
    ) -> Result<(DecodedImages, T)> {
        let (ktx2, measured) = (self.ktx2, self.measure(job)?);
        let tick = job.progress.ticker(Stage::DecodingImages, measured.len());
        let decode = |image: Option<Measured>| image?.decode(ktx2, job).inspect(|_| tick());
        let (meshes, images) =
            rayon::join(build_meshes, || measured.into_par_iter().with_max_len(1).map(decode).collect());
        Ok((DecodedImages(images), meshes?))
    }

    fn measure(self, job: &Job) -> Result<Vec<Option<Measured<'a>>>> {
        let measured: Vec<_> =
            self.requests.into_par_iter().map(|request| request.measure(job)).collect::<Result<_>>()?;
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

fn warn_of_texture(job: &Job, name: &str, fault: &Fault) {
    job.warnings.add(format_args!("texture \"{name}\" is left out: {fault}"));
}

impl<'a> Request<'a> {
    fn identity(&self) -> Identity {
        match &self.source {
            Source::File(path) => Identity::File(path.clone()),
            Source::Embedded(bytes) => Identity::Memory { address: bytes.as_ptr().addr(), length: bytes.len() },
            Source::Missing(_) => Identity::Missing { name: self.name.clone() },
        }
    }

    fn measure(self, job: &Job) -> Result<Option<Measured<'a>>> {
        let Self { name, source, usage } = self;
        let encoded = match source {
            Source::File(path) => job.files.read(&path).map(Cow::Owned),
            Source::Embedded(bytes) => Ok(bytes),
            Source::Missing(fault) => Err(fault),
        };
        match encoded.and_then(|encoded| Ok((pixels::measure(&encoded)?, encoded))) {
            Ok((size, encoded)) => Ok(Some(Measured { name, encoded, size, usage })),
            Err(fault) if matches!(fault.cause(), Cause::OverLimit { .. }) => {
                Err(fault.within(format!("texture \"{name}\"")))
            }
            Err(fault) => {
                warn_of_texture(job, &name, &fault);
                Ok(None)
            }
        }
    }
}

impl Measured<'_> {
    fn decode(self, ktx2: Ktx2, job: &Job) -> Option<Image> {
        let Self { name, encoded, size, usage } = self;
        let is_kept = ktx2 == Ktx2::Kept && pixels::can_stay_compressed(&encoded, size);
        let (storage, bytes) = match is_kept {
            true => (Storage::Basis, pixels::check_levels(&encoded, size).map(|()| encoded.into_owned())),
            false => (Storage::Rgba, pixels::decode(&encoded, size)),
        };
        let bytes = bytes.inspect_err(|fault| warn_of_texture(job, &name, fault)).ok()?;
        let color_space = if usage == Usage::Color { ColorSpace::Srgb } else { ColorSpace::Linear };
        let mut image = Image { name, width: size.width, height: size.height, bytes, storage, color_space };
        if let Usage::Opacity(channel) = usage {
            channel.move_to_alpha(&mut image);
        }
        Some(image)
    }
}

impl DecodedImages {
    /// Moves the images into `scene`, and takes the maps whose images failed off its materials.
    pub fn add_to(self, scene: &mut Scene) {
        let ids: Vec<_> = self.0.into_iter().map(|image| image.map(|image| scene.add_image(image))).collect();
        let renumbered = |map: Option<Texture>| Some(Texture { image: ids[map?.image.0 as usize]?, ..map? });
        for material in &mut scene.materials {
            material.layers.iter_mut().for_each(|layers| layers.maps = layers.maps.map(renumbered));
            let [base_color, metallic_roughness, normal, occlusion, emissive, opacity] =
                material.maps.all().map(renumbered);
            // The factor that scaled a lost emissive map would make the whole surface glow.
            if material.maps.emissive.is_some() && emissive.is_none() {
                material.emissive = Vec3::ZERO;
            }
            // Those of a lost specular-glossiness map would make it a mirror, with none of its own colour.
            let is_finish_lost = material.maps.metallic_roughness.is_some() && metallic_roughness.is_none();
            if is_finish_lost && material.workflow != Workflow::MetallicRoughness {
                (material.workflow, material.roughness) = (Workflow::MetallicRoughness, material.roughness.max(0.6));
            }
            material.maps = Maps { base_color, metallic_roughness, normal, occlusion, emissive, opacity };
        }
    }
}
