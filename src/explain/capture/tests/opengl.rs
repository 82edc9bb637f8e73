use glam::DMat4;

use super::export::{Export, arguments, array};
use super::{EYE, assert_is_the_camera, floats, lens, model, only_camera, view_from};
use crate::explain::findings::Problem;
use crate::math::Convention;

impl Export {
    pub fn opengl(width: u32) -> Self {
        let mut export = Self::new("OpenGL");
        export.call("glViewport", &arguments(&format!("x=0 y=0 width={width} height=600")));
        export.call("glUseProgram", &arguments("program=3"));
        export
    }

    fn uniform(&mut self, location: u32, matrix: DMat4) {
        self.call(
            "glUniformMatrix4fv",
            &(arguments(&format!("Program=3 location={location}")) + &array("values", floats(&[matrix]))),
        );
    }
}

#[test]
fn a_projection_that_was_set_before_the_frame_is_found_by_its_name() {
    let mut export = Export::opengl(800);
    let value = arguments("Type=GL_FLOAT_MAT4 Location=2") + &array("data", floats(&[lens(Convention::OpenGl)]));
    let uniform = arguments("Basename=projection") + &array("Values", [value]);
    export.call("Internal::Initial Contents", &(arguments("id=3") + &array("ValueUniforms", [uniform])));
    export.uniform(1, view_from(EYE));
    for object in 1..4 {
        export.uniform(0, model(object));
        export.call("glDrawElements", "");
    }
    let found = only_camera(export);
    assert_is_the_camera(&found, Convention::OpenGl, EYE);
    assert!(
        found.place.starts_with("projection: uniform \"projection\" at location 2 of program 3"),
        "{}",
        found.place
    );
}

#[test]
fn clip_control_settles_the_depth_range_and_the_viewport_shows_a_stretch() {
    let drawn = |width| {
        let mut export = Export::opengl(width);
        export.call("glClipControl", &arguments("origin=GL_LOWER_LEFT depth=GL_ZERO_TO_ONE"));
        export.call("glNamedBufferDataEXT", &arguments("buffer=4 bytesize=512"));
        let data = export.data("data", &floats(&[lens(Convention::WebGpu) * view_from(EYE)]));
        export.call("glBufferSubData", &(arguments("buffer=4 offset=256") + &data));
        export.call("glBindBufferBase", &arguments("target=GL_UNIFORM_BUFFER index=0 buffer=4"));
        export.call("glDrawArrays", "");
        only_camera(export)
    };
    assert_is_the_camera(&drawn(800), Convention::WebGpu, EYE);
    assert!(matches!(drawn(1200).explanation.problems(), [Problem::Stretched { .. }]));
}

#[test]
fn a_transposed_upload_is_a_problem_and_so_is_a_near_of_zero() {
    let problems = |lens: DMat4| {
        let mut export = Export::opengl(800);
        export.uniform(0, lens);
        export.uniform(1, view_from(EYE));
        export.call("glDrawArrays", "");
        only_camera(export).explanation.problems().to_vec()
    };
    assert_eq!(problems(lens(Convention::OpenGl).transpose()), [Problem::LayoutsDisagree]);
    assert_eq!(problems(DMat4 { w_axis: glam::DVec4::ZERO, ..lens(Convention::OpenGl) }), [Problem::DepthLost]);
}

#[test]
fn a_sky_box_does_not_hide_the_view_of_one_object() {
    let mut export = Export::opengl(800);
    export.uniform(0, model(1));
    export.uniform(2, lens(Convention::OpenGl));
    for view in [view_from(EYE), DMat4 { w_axis: glam::DVec4::W, ..view_from(EYE) }] {
        export.uniform(1, view);
        export.call("glDrawArrays", "");
        export.uniform(0, DMat4::from_scale(glam::DVec3::splat(9.0)));
    }
    assert_is_the_camera(&only_camera(export), Convention::OpenGl, EYE);
}
