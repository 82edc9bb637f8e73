//! The WGSL files, and the resolver for their imports.
//!
//! WGSL has no imports, so a file names what it needs in lines such as `// #import brdf`. A module is a file joined with
//! everything that it imports, directly or not. The order of declarations does not matter in WGSL.

macro_rules! files {
    ($($name:literal)+) => { &[$(($name, include_str!(concat!("../../../shaders/", $name, ".wgsl")))),+] };
}

/// The name and the text of each file in `shaders/`.
pub const FILES: &[(&str, &str)] = files!(
    "alpha_mask" "brdf" "camera_gizmos" "common" "deform" "depth" "downsample" "edges" "effects" "forward"
    "fullscreen" "fxaa" "grid" "ibl" "layers" "lighting" "material" "mesh" "no_effects" "observer" "prepass"
    "shadow_preview" "shadows" "skybox" "space_morph" "spaces" "ssao" "ssao_map" "tone_map" "transmission" "view"
);

/// A shader module: a file in `shaders/`, with its imports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shader {
    /// The file's name, without `.wgsl`.
    pub name: &'static str,
    /// An import to replace, and the file that takes its place.
    replacement: Option<(&'static str, &'static str)>,
}

impl Shader {
    pub const fn new(name: &'static str) -> Self {
        Self { name, replacement: None }
    }

    /// Returns the same shader with `file` imported wherever `import` is asked for.
    pub const fn replacing(self, import: &'static str, file: &'static str) -> Self {
        Self { replacement: Some((import, file)), ..self }
    }

    /// Returns the module's WGSL, in which each file appears once.
    pub fn source(self) -> String {
        let mut names = vec![self.name];
        let mut source = String::new();
        let mut next = 0;
        while let Some(&name) = names.get(next) {
            source.push_str(text_of(name));
            for import in imports_of(name) {
                let import = match self.replacement {
                    Some((replaced, file)) if replaced == import => file,
                    _ => import,
                };
                if !names.contains(&import) {
                    names.push(import);
                }
            }
            next += 1;
        }
        source
    }
}

/// Returns the files that the file `name` imports directly.
pub fn imports_of(name: &str) -> impl Iterator<Item = &'static str> + use<> {
    text_of(name).lines().filter_map(|line| line.strip_prefix("// #import "))
}

fn text_of(name: &str) -> &'static str {
    let file = FILES.iter().find(|(other, _)| *other == name);
    file.unwrap_or_else(|| panic!("there is no shader named {name}")).1
}
