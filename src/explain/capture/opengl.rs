//! Tracks enough OpenGL state to know which data each draw can read. RenderDoc records the buffer or the program in
//! each call that changes one, so edits do not depend on what was bound.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use glam::Mat4;

use super::chunks::XmlNode;
use super::memory::{Binding, Memory};
use super::passes::{DrawTarget, Passes};
use super::scan::{MatrixSource, ScannedBlock};
use super::status::Cause;
use crate::math::Convention;

/// naga and SPIRV-Cross end a vertex shader with one of these, ignoring white space, when its source was written for
/// depth from 0 to 1.
const DEPTH_REMAPS: [&str; 2] = ["gl_Position.z*2.0-gl_Position.w", "2.0*gl_Position.z-gl_Position.w"];

/// OpenGL's two tables of indexed buffer bindings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Table {
    Uniform,
    Storage,
}

#[derive(Default)]
pub struct Context {
    program: u64,
    /// The matrices in plain uniforms, keyed by program and location.
    uniforms: BTreeMap<(u64, u64), ScannedBlock>,
    uniform_names: HashMap<(u64, u64), Rc<str>>,
    bindings: BTreeMap<(Table, u64), Binding>,
    viewport: Option<[f64; 4]>,
    /// The convention that `glClipControl` selected.
    clip_control: Option<Convention>,
    /// The convention that a translated shader was originally written for.
    translated_for: Option<Convention>,
}

impl Context {
    pub fn follow(&mut self, chunk: &XmlNode, memory: &mut Memory, passes: &mut Passes) -> Result<(), Cause> {
        let call =
            chunk.name.trim_end_matches("EXT").trim_end_matches("ARB").trim_end_matches("OES").replace("Named", "");
        let is_draw =
            call.starts_with("glMultiDraw") || (call.starts_with("glDraw") && !call.starts_with("glDrawBuffer"));
        match &*call {
            _ if is_draw => self.draw(memory, passes)?,
            "glBindFramebuffer" | "glClear" => passes.end_pass(),
            _ => _ = self.change_state(&call, chunk).or_else(|| change_memory(&call, chunk, memory)),
        }
        Ok(())
    }

    fn draw(&self, memory: &mut Memory, passes: &mut Passes) -> Result<(), Cause> {
        // Program 0 means that a program pipeline is in use, so the uniforms of every program count.
        let programs =
            if self.program == 0 { (0, 0)..(u64::MAX, 0) } else { (self.program, 0)..(self.program, u64::MAX) };
        let buffers = self.bindings.values().map(|&binding| memory.block(binding)).collect::<Result<Vec<_>, _>>()?;
        let convention = self.translated_for.or(self.clip_control).unwrap_or(Convention::OpenGl);
        passes.draw(
            DrawTarget::new(self.viewport, convention),
            self.uniforms.range(programs).map(|(_, it)| it.clone()).chain(buffers),
        );
        Ok(())
    }

    /// Applies a call that changes the context's state. Returns `None` for any other call.
    fn change_state(&mut self, call: &str, chunk: &XmlNode) -> Option<()> {
        match call {
            "Internal::Beginning of Capture" => self.begin(chunk),
            "Internal::Initial Contents" => self.restore_uniforms(chunk.number("id")?, chunk.find("ValueUniforms")?),
            "glUseProgram" => self.program = chunk.number("program")?,
            "glViewport" | "glViewportIndexedf" | "glViewportIndexedfv" | "glViewportArrayv" => {
                self.viewport = chunk.rectangle().or_else(|| chunk.values("v").first_chunk().copied());
            }
            "glClipControl" => self.clip_control = clip_control(chunk.text_of("origin"), chunk.text_of("depth")),
            "glShaderSource" | "glCreateShaderProgramv" => self.note_translation(chunk),
            "glBindBufferBase" | "glBindBufferRange" => {
                let range = [chunk.number("offset"), chunk.number("size")];
                self.bind(table(chunk.text_of("target"))?, chunk.number("index")?, chunk.number("buffer")?, range);
            }
            "glBindBuffersBase" | "glBindBuffersRange" => self.bind_many(chunk)?,
            _ if call.starts_with("glUniform") || call.starts_with("glProgramUniform") => {
                self.set_uniform((chunk.number("Program")?, chunk.number("location")?), &uniform_values(chunk));
            }
            _ => return None,
        }
        Some(())
    }

    fn begin(&mut self, state: &XmlNode) {
        self.program = state.number("GL_CURRENT_PROGRAM").unwrap_or(0);
        self.viewport = state.each("GL_VIEWPORT").first().and_then(XmlNode::rectangle);
        self.clip_control = clip_control(state.text_of("GL_CLIP_ORIGIN"), state.text_of("GL_CLIP_DEPTH_MODE"));
        for (table, name) in
            [(Table::Uniform, "GL_UNIFORM_BUFFER_BINDING"), (Table::Storage, "GL_SHADER_STORAGE_BUFFER_BINDING")]
        {
            for (index, bound) in (0..).zip(state.each(name)) {
                self.bind(
                    table,
                    index,
                    bound.number("res").unwrap_or(0),
                    [bound.number("start"), bound.number("size")],
                );
            }
        }
    }

    fn restore_uniforms(&mut self, program: u64, uniforms: &XmlNode) {
        for uniform in &uniforms.children {
            for value in uniform.each("Values").iter().filter(|value| value.text_of("Type").ends_with("MAT4")) {
                let Some(location) = value.number("Location") else { continue };
                self.uniform_names.insert((program, location), uniform.text_of("Basename").into());
                self.set_uniform((program, location), &value.values("data"));
            }
        }
    }

    fn set_uniform(&mut self, place @ (program, location): (u64, u64), floats: &[f32]) {
        if floats.len() >= 16 {
            let source = MatrixSource::Uniform { program, location, name: self.uniform_names.get(&place).cloned() };
            self.uniforms.insert(place, ScannedBlock::of_floats(floats, &source, 0));
        }
    }

    /// A size of zero binds the whole buffer.
    fn bind(&mut self, table: Table, index: u64, buffer: u64, [offset, size]: [Option<u64>; 2]) {
        let binding =
            Binding { buffer, offset: offset.unwrap_or(0), length: size.filter(|&it| it > 0).unwrap_or(u64::MAX) };
        if buffer == 0 {
            self.bindings.remove(&(table, index));
        } else {
            self.bindings.insert((table, index), binding);
        }
    }

    fn bind_many(&mut self, chunk: &XmlNode) -> Option<()> {
        let (table, first) = (table(chunk.text_of("target"))?, chunk.number("first")?);
        let [buffers, offsets, sizes] = ["buffers", "offsets", "sizes"].map(|name| chunk.values::<u64>(name));
        for (at, buffer) in buffers.into_iter().enumerate() {
            self.bind(
                table,
                first.saturating_add(at as u64),
                buffer,
                [offsets.get(at).copied(), sizes.get(at).copied()],
            );
        }
        Some(())
    }

    fn note_translation(&mut self, chunk: &XmlNode) {
        let source: String =
            chunk.children.iter().flat_map(|it| &it.children).flat_map(|it| it.text.split_whitespace()).collect();
        if DEPTH_REMAPS.iter().any(|remap| source.contains(remap)) {
            self.translated_for = Some(Convention::WebGpu);
        }
    }
}

/// Returns the floats as the shader receives them, after any transpose that the call asks for.
fn uniform_values(call: &XmlNode) -> Vec<f32> {
    let mut values: Vec<f32> = call.values("values");
    if call.text_of("transpose") == "true" {
        for matrix in values.as_chunks_mut().0 {
            *matrix = Mat4::from_cols_array(matrix).transpose().to_cols_array();
        }
    }
    values
}

fn table(target: &str) -> Option<Table> {
    match target {
        "GL_UNIFORM_BUFFER" => Some(Table::Uniform),
        "GL_SHADER_STORAGE_BUFFER" => Some(Table::Storage),
        _ => None,
    }
}

fn clip_control(origin: &str, depth: &str) -> Option<Convention> {
    (depth == "GL_ZERO_TO_ONE").then_some(if origin == "GL_UPPER_LEFT" {
        Convention::Vulkan
    } else {
        Convention::WebGpu
    })
}

/// Applies a call that changes a buffer. Returns `None` for any other call.
fn change_memory(call: &str, chunk: &XmlNode, memory: &mut Memory) -> Option<()> {
    let at = |memory: &Memory, buffer: &str, offset: &str| memory.address(chunk.number(buffer)?, chunk.number(offset)?);
    match call {
        "glBufferData" | "glBufferStorage" => {
            memory.create(chunk.number("buffer")?, chunk.number("bytesize")?, chunk.blob())
        }
        "Internal::Initial Contents" => memory.write(memory.address(chunk.number("id")?, 0)?, chunk.blob()?),
        "glBufferSubData" => memory.write(at(memory, "buffer", "offset")?, chunk.blob()?),
        "glFlushMappedBufferRange" | "glUnmapBuffer" | "Internal::Coherent Mapped Memory Write" => {
            let parts = ["MapOffset", "offset", "diffStart"].map(|name| chunk.number(name).unwrap_or(0));
            memory.write(
                memory.address(chunk.number("buffer")?, parts.into_iter().fold(0, u64::saturating_add))?,
                chunk.blob()?,
            );
        }
        "glCopyBufferSubData" => {
            let (from, to) = (at(memory, "readBuffer", "readOffset")?, at(memory, "writeBuffer", "writeOffset")?);
            memory.copy(from, to, chunk.number("size")?);
        }
        "glObjectLabel" => _ = memory.names.insert(chunk.number("Resource")?, chunk.text_of("Label").into()),
        _ => return None,
    }
    Some(())
}
