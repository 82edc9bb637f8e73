//! The shaders as Metal and Direct3D get them. Neither API runs here, so these tests go as far as naga's translation.

use naga::back::pipeline_constants::process_overrides;
use naga::back::{PipelineConstants, hlsl, msl};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Expression, Literal, Module, ScalarKind, ShaderStage, TypeInner};

use super::shaders::{FILES, Shader, imports_of};

fn compile(shader: Shader) -> (Module, ModuleInfo) {
    let source = shader.source();
    let module = naga::front::wgsl::parse_str(&source)
        .unwrap_or_else(|error| panic!("{}: {}", shader.name, error.emit_to_string(&source)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
    (module, info)
}

/// Compiles each file as a module of its own, and the forward shader without its effects too.
fn modules() -> impl Iterator<Item = (Module, ModuleInfo)> {
    let without_effects = Shader::new("forward").replacing("effects", "no_effects");
    FILES.iter().map(|(name, _)| Shader::new(name)).chain([without_effects]).map(compile)
}

#[test]
fn every_shader_file_is_in_a_module() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(FILES.contains(&(path.file_stem().unwrap().to_str().unwrap(), &text)), "{}", path.display());
    }
}

#[test]
fn each_shader_compiles_with_only_what_it_imports() {
    assert_eq!(modules().count(), FILES.len() + 1);
}

#[test]
fn no_shaders_import_each_other_in_a_circle() {
    fn visit(path: &[&str]) {
        for import in imports_of(path[path.len() - 1]) {
            assert!(!path.contains(&import), "{path:?} imports {import}");
            visit(&[path, &[import]].concat());
        }
    }
    for (name, _) in FILES {
        visit(&[name]);
    }
}

/// The cache sends only the constants that are not zero.
#[test]
fn every_override_constant_defaults_to_zero() {
    for (module, _) in modules() {
        for (_, constant) in module.overrides.iter() {
            let default = &module.global_expressions[constant.init.unwrap()];
            let default = match *default {
                Expression::Constant(named) => &module.global_expressions[module.constants[named].init],
                _ => default,
            };
            assert!(matches!(default, Expression::Literal(Literal::Bool(false) | Literal::U32(0))), "{constant:?}");
        }
    }
}

#[test]
fn every_entry_point_translates_to_msl_and_hlsl() {
    for (module, info) in modules() {
        // Each is translated with every switch off and every count at 1, and with every switch on and every count at 2.
        for (switch, count) in [(0.0, 1.0), (1.0, 2.0)] {
            let mut constants = PipelineConstants::default();
            for (_, constant) in module.overrides.iter() {
                let is_switch = module.types[constant.ty].inner.scalar_kind() == Some(ScalarKind::Bool);
                constants.insert(constant.name.clone().unwrap(), if is_switch { switch } else { count });
            }
            for entry in &module.entry_points {
                let (module, info) =
                    process_overrides(&module, &info, Some((entry.stage, &entry.name)), &constants).unwrap();
                translate_to_msl(&module, &info, entry.stage, &entry.name);
                translate_to_hlsl(&module, &info, entry.stage, &entry.name);
            }
        }
    }
}

fn translate_to_msl(module: &Module, info: &ModuleInfo, stage: ShaderStage, name: &str) {
    let options = msl::Options { lang_version: (2, 3), ..Default::default() };
    let pipeline = msl::PipelineOptions { entry_point: Some((stage, name.into())), ..Default::default() };
    let (source, translated) = msl::write_string(module, info, &options, &pipeline).unwrap();
    let [Ok(function)] = &translated.entry_point_names[..] else {
        panic!("{name}: {:?}", translated.entry_point_names)
    };
    assert!(source.contains(function), "{name}");
}

fn translate_to_hlsl(module: &Module, info: &ModuleInfo, stage: ShaderStage, name: &str) {
    let (options, mut source) = (hlsl::Options::default(), String::new());
    let pipeline = hlsl::PipelineOptions { entry_point: Some((stage, name.into())) };
    let translated = hlsl::Writer::new(&mut source, &options, &pipeline).write(module, info, None).unwrap();
    let [Ok(function)] = &translated.entry_point_names[..] else {
        panic!("{name}: {:?}", translated.entry_point_names)
    };
    assert!(source.contains(function), "{name}");
}

/// Metal may refuse one (gfx-rs/wgpu#4348), though naga translates it.
#[test]
fn no_module_scope_constant_holds_a_matrix() {
    fn holds_matrix(module: &Module, ty: naga::Handle<naga::Type>) -> bool {
        match &module.types[ty].inner {
            TypeInner::Matrix { .. } => true,
            TypeInner::Array { base, .. } => holds_matrix(module, *base),
            TypeInner::Struct { members, .. } => members.iter().any(|member| holds_matrix(module, member.ty)),
            _ => false,
        }
    }
    for (module, _) in modules() {
        for (_, constant) in module.constants.iter() {
            assert!(!holds_matrix(&module, constant.ty), "{:?}", constant.name);
        }
    }
}

/// It means something else on Direct3D 12. `Fragment::clip_w` is the same everywhere.
#[test]
fn no_fragment_reads_the_w_of_its_position() {
    for (name, text) in FILES {
        assert!(!text.contains("in.position.w"), "{name}");
    }
}
