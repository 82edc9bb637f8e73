//! Which buffers each descriptor set holds.

use std::collections::{BTreeMap, HashMap};

use crate::explain::capture::chunks::Node;
use crate::explain::capture::memory::Binding;

/// Of a bindless array, only so many are searched.
const MOST_IN_ARRAY: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Offset {
    Fixed,
    Dynamic,
}

/// By binding and array element.
#[derive(Clone, Debug, Default)]
pub struct Set(BTreeMap<(u64, u64), (Binding, Offset)>);

impl Set {
    pub fn written_by(writes: &[Node]) -> Self {
        let mut set = Self::default();
        writes.iter().for_each(|write| set.write(write));
        set
    }

    /// Each dynamic descriptor takes the next of `offsets`.
    pub fn bindings(&self, offsets: &mut impl Iterator<Item = u64>) -> Vec<Binding> {
        let moved = |&(binding, kind): &(Binding, Offset)| {
            let by = if kind == Offset::Dynamic { offsets.next().unwrap_or(0) } else { 0 };
            Binding { offset: binding.offset.saturating_add(by), ..binding }
        };
        self.0.values().map(moved).collect()
    }

    fn write(&mut self, write: &Node) {
        let [binding, first] = ["dstBinding", "dstArrayElement"].map(|name| write.number(name).unwrap_or(0));
        for (element, info) in (first..u64::MAX).zip(write.each("pBufferInfo")) {
            self.put((binding, element), write.text_of("descriptorType"), info);
        }
    }

    fn put(&mut self, slot @ (_, element): (u64, u64), kind: &str, info: &Node) -> Option<()> {
        let offset = if kind.ends_with("BUFFER_DYNAMIC") { Offset::Dynamic } else { Offset::Fixed };
        let is_buffer = kind.contains("UNIFORM_BUFFER") || kind.contains("STORAGE_BUFFER");
        let buffer = info.number("resource").or_else(|| info.number("buffer")).filter(|_| is_buffer)?;
        let binding = Binding { buffer, offset: info.number("offset")?, length: info.number("range")? };
        (element < MOST_IN_ARRAY || offset == Offset::Dynamic).then(|| _ = self.0.insert(slot, (binding, offset)))
    }
}

#[derive(Default)]
pub struct Sets {
    /// For each layout, the count and the type of descriptors at each binding.
    layouts: HashMap<u64, BTreeMap<u64, (u64, String)>>,
    layouts_of_sets: HashMap<u64, u64>,
    sets: HashMap<u64, Set>,
}

impl Sets {
    pub fn get(&self, id: u64) -> Option<&Set> {
        self.sets.get(&id)
    }

    /// `None` for a call that changes none.
    pub fn follow(&mut self, call: &str, chunk: &Node) -> Option<()> {
        match call {
            "vkCreateDescriptorSetLayout" => {
                self.layouts.insert(
                    chunk.number("SetLayout")?,
                    chunk.each("pBindings").iter().filter_map(layout_binding).collect(),
                );
            }
            "vkAllocateDescriptorSets" => {
                self.layouts_of_sets.insert(chunk.number("DescriptorSet")?, *chunk.values("pSetLayouts").first()?);
            }
            "Internal::Initial Contents" => self.restore(chunk.number("id")?, chunk.each("Bindings"))?,
            "vkUpdateDescriptorSets" | "vkUpdateDescriptorSetWithTemplate" => {
                for write in writes(chunk) {
                    self.sets
                        .entry(chunk.number("descriptorSet").or(write.number("dstSet"))?)
                        .or_default()
                        .write(write);
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// `slots` are all its descriptors, in the order of its layout.
    fn restore(&mut self, id: u64, slots: &[Node]) -> Option<()> {
        let layout = self.layouts.get(self.layouts_of_sets.get(&id)?)?;
        let places = layout
            .iter()
            .flat_map(|(&binding, (count, kind))| (0..*count).map(move |element| ((binding, element), kind)));
        let set = self.sets.entry(id).or_default();
        for ((slot, kind), info) in places.zip(slots) {
            set.put(slot, kind, info);
        }
        Some(())
    }
}

pub fn writes(chunk: &Node) -> &[Node] {
    chunk.find("pDescriptorWrites").or_else(|| chunk.find("Decoded Writes")).map_or(&[], |writes| &writes.children)
}

/// An inline uniform block counts its bytes, and is one descriptor.
fn layout_binding(binding: &Node) -> Option<(u64, (u64, String))> {
    let kind = binding.text_of("descriptorType");
    let count = if kind.contains("INLINE") { 1 } else { binding.number("descriptorCount")? };
    Some((binding.number("binding")?, (count, kind.to_owned())))
}
