use glam::{DMat4, DVec3};

use super::export::{Export, arguments, array};
use super::{EYE, assert_is_the_camera, floats, lens, model, only_camera, view_from};
use crate::explain::capture::status::Cause;
use crate::math::{ClipSpace, Convention, Projection};

const VULKAN: Convention = Convention::Vulkan;

impl Export {
    /// Buffer 1 is at 512 in memory 9, and set 5 has it as a dynamic uniform buffer. Buffer 2 is at 0 in memory 8.
    fn vulkan() -> Self {
        let mut export = Self::new("Vulkan");
        for (buffer, memory, offset) in [(1, 9, 512), (2, 8, 0)] {
            export.call("vkCreateBuffer", &arguments(&format!("size=4096 Buffer={buffer}")));
            export.call(
                "vkBindBufferMemory",
                &arguments(&format!("buffer={buffer} memory={memory} memoryOffset={offset}")),
            );
        }
        let write = arguments("dstSet=5 dstBinding=0 descriptorType=VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC")
            + &array("pBufferInfo", [arguments("buffer=1 offset=0 range=256")]);
        export.call("vkUpdateDescriptorSets", &array("pDescriptorWrites", [write]));
        export
    }

    fn command(&mut self, name: &str, contents: &str) {
        self.call(name, &(arguments("commandBuffer=7") + contents));
    }

    fn begin_pass(&mut self, width: i32, height: i32) {
        self.command("vkCmdBeginRenderPass", "");
        self.command(
            "vkCmdSetViewport",
            &array("pViewports", [arguments(&format!("x=0 y=0 width={width} height={height}"))]),
        );
    }

    fn draw_with_offset(&mut self, offset: u32) {
        let sets = arguments("firstSet=0") + &array("pDescriptorSets", [5]) + &array("pDynamicOffsets", [offset]);
        self.command("vkCmdBindDescriptorSets", &sets);
        self.command("vkCmdDrawIndexed", "");
    }

    fn draw_with_push(&mut self, matrix: DMat4) {
        let values = self.data("values", &floats(&[matrix]));
        self.command("vkCmdPushConstants", &(arguments("start=16") + &values));
        self.command("vkCmdDraw", "");
    }

    fn write_mapped(&mut self, memory: u32, offset: u32, matrices: &[DMat4]) {
        let data = self.data("MapData", &floats(matrices));
        self.call(
            "Internal::Coherent Mapped Memory Write",
            &(arguments(&format!("memory={memory} offset={offset}")) + &data),
        );
    }

    fn submitted(mut self) -> Self {
        self.call("vkQueueSubmit", &array("pSubmits", [array("pCommandBuffers", [7])]));
        self
    }
}

/// The previous frame's camera is still in memory, in another part of the buffer.
pub fn with_model_view_and_projection() -> Export {
    let mut export = Export::vulkan();
    let stale =
        export.data("Contents", &floats(&[model(1), view_from(2.0 * EYE), lens(VULKAN), DMat4::ZERO].repeat(8)));
    export.call("Internal::Initial Contents", &(arguments("type=eResDeviceMemory id=9") + &stale));
    export.begin_pass(800, 600);
    for object in 0..3 {
        export.draw_with_offset(256 * object);
        export.write_mapped(9, 512 + 256 * object, &[model(object as u8), view_from(EYE), lens(VULKAN)]);
    }
    export.submitted()
}

#[test]
fn the_frames_own_view_is_paired_with_its_projection() {
    let found = only_camera(with_model_view_and_projection());
    assert_is_the_camera(&found, VULKAN, EYE);
    assert_eq!((&*found.place, found.draws), ("projection: buffer 1, offset 128; view: buffer 1, offset 64", 3));
}

#[test]
fn one_draws_view_is_told_from_its_model_matrix_in_any_order() {
    let (model, view, lens) = (DMat4::from_rotation_y(0.4), view_from(EYE), lens(VULKAN));
    for block in [
        [model, view, lens],
        [lens, model, view],
        [view, model, lens],
        [view.inverse(), lens, view],
        [lens * view, view, lens],
    ] {
        let mut export = Export::vulkan();
        export.write_mapped(8, 64, &block);
        let region = arguments("srcOffset=64 dstOffset=0 size=192");
        export.command("vkCmdCopyBuffer", &(arguments("srcBuffer=2 destBuffer=1") + &array("pRegions", [region])));
        export.begin_pass(800, 600);
        export.draw_with_offset(0);
        assert_is_the_camera(&only_camera(export.submitted()), VULKAN, EYE);
    }
}

#[test]
fn pushed_products_are_one_camera_and_a_flipped_viewport_turns_y_up() {
    let mut export = Export::vulkan();
    export.begin_pass(800, -600);
    let scaled = model(2) * DMat4::from_scale(DVec3::new(3.0, 1.0, 0.5));
    for model in [scaled, DMat4::IDENTITY, model(1)] {
        export.draw_with_push(lens(Convention::WebGpu) * view_from(EYE) * model);
    }
    let found = only_camera(export.submitted());
    assert_is_the_camera(&found, Convention::WebGpu, EYE);
    assert_eq!((&*found.place, found.draws), ("vkCmdPushConstants, offset 16", 3));
}

#[test]
fn the_main_camera_comes_before_a_shadow_maps_and_an_overlays() {
    let mut export = Export::vulkan();
    let sun = Projection::orthographic(30.0, 1.0, 1.0, 80.0).unwrap().clip_from_view(ClipSpace::VULKAN)
        * view_from(8.0 * EYE);
    let pixels = DMat4::from_translation(DVec3::new(-1.0, -1.0, 0.0))
        * DMat4::from_scale(DVec3::new(2.0 / 800.0, 2.0 / 600.0, 1.0));
    for (size, matrix, draws) in
        [([2048, 2048], sun, 9), ([800, 600], lens(VULKAN) * view_from(EYE), 2), ([800, 600], pixels, 20)]
    {
        export.begin_pass(size[0], size[1]);
        for _ in 0..draws {
            export.draw_with_push(matrix);
        }
    }
    let cameras = export.submitted().search().unwrap().cameras;
    assert_is_the_camera(&cameras[0], VULKAN, EYE);
    assert_eq!(cameras.iter().map(|it| it.draws).collect::<Vec<_>>(), [2, 9, 20]);
}

#[test]
fn a_camera_that_is_not_bound_is_found_in_memory_and_none_is_said_to_be_none() {
    let mut export = Export::vulkan();
    export.begin_pass(800, 600);
    export.draw_with_push(model(3));
    assert!(matches!(export.clone().submitted().search(), Err(Cause::NoCamera { draws: 1, .. })));
    export.write_mapped(8, 1024, &[view_from(EYE), lens(VULKAN)]);
    assert_is_the_camera(&only_camera(export.submitted()), VULKAN, EYE);
}
