//! The images that a model's materials ask for, each decoded once and all in parallel.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::Vec3;
use rayon::prelude::*;

use super::error::{Cause, Fault, Result};
use super::pixels::{self, Size};
use super::{Job, Stage, limits, side_files};
use crate::scene::{ColorSpace, Image, ImageId, Maps, Scene};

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
    color_space: ColorSpace,
    /// Another image, that gives this one its alpha.
    opacity: Option<Box<Self>>,
}

/// An image whose header has been read.
struct Measured<'a> {
    name: String,
    encoded: Cow<'a, [u8]>,
    size: Size,
    color_space: ColorSpace,
    opacity: Option<Box<Self>>,
}

#[derive(Default)]
pub struct ImageRequests<'a> {
    requests: Vec<Request<'a>>,
    ids: HashMap<(Identity, Option<Identity>, ColorSpace), ImageId>,
}

/// An image for each request, or `None` where it could not be read.
pub struct DecodedImages(Vec<Option<Image>>);

impl<'a> ImageRequests<'a> {
    /// The id is for use in a material, and holds until [`DecodedImages::add_to`] renumbers it.
    pub fn add(&mut self, name: String, source: Source<'a>, color_space: ColorSpace) -> ImageId {
        self.insert(Request { name, source, color_space, opacity: None })
    }

    /// A colour image whose alpha comes from another image. Each is a name and a source.
    pub fn add_with_opacity(&mut self, color: (String, Source<'a>), opacity: (String, Source<'a>)) -> ImageId {
        let request = |(name, source), opacity| Request { name, source, color_space: ColorSpace::Srgb, opacity };
        self.insert(request(color, Some(Box::new(request(opacity, None)))))
    }

    /// Whether the image was found, though it may yet fail to decode.
    pub fn is_found(&self, id: ImageId) -> bool {
        !matches!(self.requests[id.0 as usize].source, Source::Missing(_))
    }

    fn insert(&mut self, request: Request<'a>) -> ImageId {
        let key = (request.identity(), request.opacity.as_deref().map(Request::identity), request.color_space);
        *self.ids.entry(key).or_insert_with(|| {
            self.requests.push(request);
            ImageId(self.requests.len() as u32 - 1)
        })
    }

    /// Decodes the images while `build_meshes` runs. A bad image is a warning, but one over a limit is an error.
    pub fn decode_beside<T: Send>(
        self,
        job: &Job,
        build_meshes: impl FnOnce() -> Result<T> + Send,
    ) -> Result<(DecodedImages, T)> {
        let measured = self.measure(job)?;
        let tick = job.progress.ticker(Stage::DecodingImages, measured.len());
        let decode = |image: Option<Measured>| image?.decode(job).inspect(|_| tick());
        let (meshes, images) =
            rayon::join(build_meshes, || measured.into_par_iter().with_max_len(1).map(decode).collect());
        Ok((DecodedImages(images), meshes?))
    }

    fn measure(self, job: &Job) -> Result<Vec<Option<Measured<'a>>>> {
        let measured: Vec<_> =
            self.requests.into_par_iter().map(|request| request.measure(job)).collect::<Result<_>>()?;
        let all = measured.iter().flatten().flat_map(|image| [Some(image), image.opacity.as_deref()]).flatten();
        let pixels: u64 = all.clone().map(|image| image.size.pixels()).sum();
        let stored: u64 = all.map(|image| image.encoded.len() as u64).sum();
        limits::ALL_PIXELS.check(pixels)?;
        limits::unpacked_pixels(stored).check(pixels)?;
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
        let Self { name, source, color_space, opacity } = self;
        let opacity = opacity.map_or(Ok(None), |opacity| opacity.measure(job))?.map(Box::new);
        let encoded = match source {
            Source::File(path) => side_files::read(&path).map(Cow::Owned),
            Source::Embedded(bytes) => Ok(bytes),
            Source::Missing(fault) => Err(fault),
        };
        match encoded.and_then(|encoded| Ok((pixels::measure(&encoded)?, encoded))) {
            Ok((size, encoded)) => Ok(Some(Measured { name, encoded, size, color_space, opacity })),
            Err(fault) if matches!(fault.cause(), Cause::OverLimit(_)) => {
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
    fn decode(self, job: &Job) -> Option<Image> {
        let Self { name, encoded, size, color_space, opacity } = self;
        let rgba = pixels::decode(&encoded, size).inspect_err(|fault| warn_of_texture(job, &name, fault)).ok()?;
        let mut image = Image { name, width: size.width, height: size.height, rgba, color_space };
        if let Some(opacity) = opacity.and_then(|opacity| opacity.decode(job)) {
            pixels::copy_opacity(&opacity, &mut image);
        }
        Some(image)
    }
}

impl DecodedImages {
    /// Moves the images into `scene`, and takes the maps whose images failed off its materials.
    pub fn add_to(self, scene: &mut Scene) {
        let ids: Vec<_> = self.0.into_iter().map(|image| image.map(|image| scene.add_image(image))).collect();
        for material in &mut scene.materials {
            let [base_color, metallic_roughness, normal, occlusion, emissive, opacity] =
                material.maps.all().map(|texture| {
                    let mut texture = texture?;
                    texture.image = ids[texture.image.0 as usize]?;
                    Some(texture)
                });
            // The factor that scaled a lost emissive map would make the whole surface glow.
            if material.maps.emissive.is_some() && emissive.is_none() {
                material.emissive = Vec3::ZERO;
            }
            material.maps = Maps { base_color, metallic_roughness, normal, occlusion, emissive, opacity };
        }
    }
}
