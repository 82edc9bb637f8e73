//! The records of a COLMAP file. Binary and text have the same fields in the same order, so one reader serves both.

use std::path::Path;

use glam::{DAffine3, DQuat, DVec3};

use crate::load::context::LoadContext;
use crate::load::error::{Cause, Fault, Locate, Result, require};
use crate::load::input::Input;
use crate::load::lines::{Lines, Words, quoted};
use crate::load::text;
use crate::platform::files::has_extension_among;

const LONGEST_NAME: usize = 4096;

pub enum Fields<'a, 'b> {
    /// Binary fields are little-endian.
    Binary(&'a mut Input<'b>),
    Text(Words<'a>),
}

/// The number of records that a file held, and the number that a text file's header comment stated.
#[derive(Clone, Copy, Default)]
pub struct Count {
    pub found: u64,
    pub stated: Option<u64>,
}

impl Count {
    pub fn is_short(self) -> bool {
        self.stated.is_some_and(|stated| stated > self.found)
    }

    /// People edit a text file without updating its comment, so a short count is only a warning.
    pub fn warn_if_short(self, what: &str, context: &LoadContext) {
        if let Some(stated) = self.stated
            && self.is_short()
        {
            context.warnings.add(format_args!(
                "a comment counts {stated} {what}, and there are {}: the file may be truncated",
                self.found
            ));
        }
    }
}

/// Calls `read` on each line of a text file, or on each record of a binary one. `least_bytes` is the smallest possible
/// size of a binary record.
pub fn read_records(
    path: &Path,
    context: &LoadContext,
    least_bytes: u64,
    mut read: impl FnMut(&mut Fields) -> Result<()>,
) -> Result<Count> {
    let is_text = has_extension_among(path, &["txt"]);
    // The points are most of the work, so only they report progress.
    let is_points = path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("points3D"));
    let progress = is_points.then_some(context.progress);
    let outcome = context.files.stream(path, progress, |input| match is_text {
        true => read_text(Lines::new(input.into_narrow_text()?), &mut read),
        false => read_binary(input, least_bytes, &mut read),
    });
    match outcome {
        Err(fault) if is_text && matches!(fault.cause(), Cause::Empty) => Ok(Count::default()),
        outcome => outcome.map_err(|fault| within(path, fault)),
    }
}

pub fn within(path: &Path, fault: Fault) -> Fault {
    fault.within(text::plain(&path.file_name().unwrap_or_default().to_string_lossy()))
}

fn read_text(mut lines: Lines, read: &mut impl FnMut(&mut Fields) -> Result<()>) -> Result<Count> {
    let mut count = Count::default();
    while let Some(line) = lines.read()? {
        if let Some(comment) = line.text.strip_prefix(b"# Number of ") {
            count.stated = text::decode(comment).split([':', ',']).nth(1).and_then(|it| it.trim().parse().ok());
        } else if !Words::new(line.text).is_finished() {
            line.parse(|words| read(&mut Fields::Text(words)))?;
            count.found += 1;
            // COLMAP ends every line, so a file with its header comment and no final line end is truncated.
            if line.is_unfinished && count.stated.is_some() {
                return Err(Cause::Truncated("the middle of a line").into());
            }
        }
    }
    Ok(count)
}

fn read_binary(mut input: Input, least_bytes: u64, read: &mut impl FnMut(&mut Fields) -> Result<()>) -> Result<Count> {
    let mut fields = Fields::Binary(&mut input);
    let found = fields.length(least_bytes, "records")?.unwrap_or(0);
    for index in 0..found {
        read(&mut fields).at("record", index)?;
    }
    require!(
        input.remaining() == 0,
        "{} bytes follow its {found} records: it is damaged, or the count is wrong",
        input.remaining()
    );
    Ok(Count { found, stated: None })
}

impl Fields<'_, '_> {
    /// Reads an integer that takes `BYTES` bytes in a binary file.
    #[inline]
    pub fn integer<const BYTES: usize>(&mut self) -> Result<u64> {
        match self {
            Self::Binary(input) => {
                let mut bytes = [0; 8];
                bytes[..BYTES].copy_from_slice(input.take(BYTES)?.ok_or(Cause::Truncated("the middle of a record"))?);
                Ok(u64::from_le_bytes(bytes))
            }
            Self::Text(words) => whole_number(words.next().ok_or_else(|| Fault::invalid("it has too few numbers"))?),
        }
    }

    #[inline]
    pub fn float(&mut self) -> Result<f64> {
        match self {
            Self::Binary(_) => self.integer::<8>().map(f64::from_bits),
            Self::Text(words) => words.number(),
        }
    }

    #[inline]
    pub fn point(&mut self) -> Result<DVec3> {
        Ok(DVec3::new(self.float()?, self.float()?, self.float()?))
    }

    /// Reads a quaternion with w first, and then a translation.
    pub fn pose(&mut self) -> Result<DAffine3> {
        let (w, DVec3 { x, y, z }) = (self.float()?, self.point()?);
        let rotation = DQuat::from_xyzw(x, y, z, w);
        require!((1e-6..1e6).contains(&rotation.length()), "its quaternion ({w}, {x}, {y}, {z}) is no rotation");
        Ok(DAffine3::from_rotation_translation(rotation.normalize(), self.point()?))
    }

    /// Reads a name, which runs to the end of the line in a text file, and to a zero byte in a binary one.
    pub fn name(&mut self) -> Result<String> {
        match self {
            Self::Binary(input) => {
                let start = input.peek(LONGEST_NAME)?;
                let length = memchr::memchr(0, &start[..start.len().min(LONGEST_NAME)])
                    .ok_or(Cause::Truncated("the middle of a name"))?;
                Ok(text::decode(&input.skip(length + 1)[..length]).into_owned())
            }
            Self::Text(words) => Ok(std::mem::replace(words, Words::new(b"")).rest().into_owned()),
        }
    }

    /// Calls `read` for each item of the list that ends a record.
    #[inline]
    pub fn list(&mut self, item_bytes: u64, what: &str, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if let Some(length) = self.length(item_bytes, what)? {
            for _ in 0..length {
                read(self)?;
            }
            return Ok(());
        }
        while !matches!(self, Self::Text(words) if words.is_finished()) {
            read(self)?;
        }
        Ok(())
    }

    /// Reads a list's length, and checks that the rest of the file can hold it. A text file stores no lengths.
    #[inline]
    fn length(&mut self, item_bytes: u64, what: &str) -> Result<Option<u64>> {
        let Self::Binary(input) = self else { return Ok(None) };
        let (left, count) = (input.remaining().saturating_sub(8), self.integer::<8>()?);
        if count > left / item_bytes {
            Err(Cause::CannotHold { count, what: what.to_owned() }.into())
        } else {
            Ok(Some(count))
        }
    }
}

/// Parses an integer. −1 means none, and becomes all ones as in a binary file. Scripts often write `12.0` for 12.
#[inline]
fn whole_number(word: &[u8]) -> Result<u64> {
    let whole =
        || fast_float2::parse(word).ok().filter(|it: &f64| *it >= -1.0 && it.fract() == 0.0).map(|it| it as i64 as u64);
    let plain = str::from_utf8(word).ok().and_then(|digits| digits.parse().ok());
    plain.or_else(whole).ok_or_else(|| Fault::invalid(format_args!("{} is not a whole number", quoted(word))))
}
