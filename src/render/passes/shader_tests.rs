//! The shaders as Metal and Direct3D get them. Neither API runs here, so these tests go as far as naga's translation.

use naga::back::pipeline_constants::process_overrides;
use naga::back::{PipelineConstants, hlsl, msl};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, ScalarKind, ShaderStage, TypeInner};

use super::pipelines::{CORE, EFFECTS, NO_EFFECTS};

fn modules() -> [(Module, ModuleInfo); 2] {
    [EFFECTS, NO_EFFECTS].map(|rest| {
        let source = [CORE, rest].concat();
        let module =
            naga::front::wgsl::parse_str(&source).unwrap_or_else(|it| panic!("{}", it.emit_to_string(&source)));
        let info = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
        (module, info)
    })
}

#[test]
fn every_shader_file_is_in_a_module() {
    let all = [CORE, EFFECTS, NO_EFFECTS].concat();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders")).unwrap() {
        let path = entry.unwrap().path();
        assert!(all.contains(&std::fs::read_to_string(&path).unwrap()), "{}", path.display());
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
    assert!(![CORE, EFFECTS, NO_EFFECTS].concat().contains("in.position.w"));
}
