//! The Model section, which edits the transform of the picked node or of one of its ancestors.

use egui::Ui;
use glam::{DAffine3, DVec3};

use crate::app::session::Session;
use crate::math::{Rotation, Shear, Transform};
use crate::scene::{NodeId, Scene};
use crate::ui::widgets::{angle, form, length_speed, matrix, name_for_screen_readers, note, number, row, vector};
use crate::world::Animator;

/// The most nodes of the ancestor chain that are shown.
const MOST_PARENTS: usize = 16;

#[derive(Default)]
pub struct ModelSection {
    edited: Option<EditedTransform>,
}

/// A node's transform as the user typed it. It is kept because decomposing the matrix again could give other angles, or
/// none if a scale is zero.
struct EditedTransform {
    node: NodeId,
    transform: Transform,
    /// The node's matrix when it was last read or written here. If it differs, something else has moved the node.
    matrix: DAffine3,
    /// The matrix that the reset button restores.
    original: DAffine3,
}

impl ModelSection {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(object) = session.selection.object else {
            return note(ui, "Click an object to see and edit its place.");
        };
        let (scene, picked) = (session.world.scene(), session.world.object(object).node);
        let kept = self.edited.take().filter(|edited| scene.lineage(picked).any(|node| node == edited.node));
        let edited = self.edited.insert(kept.unwrap_or_else(|| EditedTransform::of(scene, picked)));
        if let Some(node) = lineage(ui, scene, picked, edited.node) {
            *edited = EditedTransform::of(scene, node);
        }
        edited.follow(scene);

        if let Some(matrix) = edited.edit(ui, length_speed(session)) {
            edited.matrix = matrix;
            Animator::new(&mut session.world).set_transform(edited.node, matrix);
        }
        matrix(ui, "world_from_model", session.world.world_from_model(object).into());
    }
}

/// Shows the path from the world down to the picked node. Returns a node that was clicked.
fn lineage(ui: &mut Ui, scene: &Scene, picked: NodeId, edited: NodeId) -> Option<NodeId> {
    let chain: Vec<_> = scene.lineage(picked).take(MOST_PARENTS).collect();
    let reaches_root = chain.last().is_some_and(|&top| scene.node(top).parent.is_none());
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.weak(if reaches_root { "world" } else { "…" });
        for &node in chain.iter().rev() {
            ui.weak("›");
            let name: String = scene.node_name(node).chars().take(40).collect();
            if ui.selectable_label(node == edited, name).clicked() {
                clicked = Some(node);
            }
        }
    });
    clicked
}

impl EditedTransform {
    fn of(scene: &Scene, node: NodeId) -> Self {
        let matrix = scene.node(node).parent_from_node;
        Self { node, transform: decompose(matrix), matrix, original: matrix }
    }

    /// Decomposes the node's matrix again if something else, such as an animation, has changed it.
    fn follow(&mut self, scene: &Scene) {
        let matrix = scene.node(self.node).parent_from_node;
        if matrix != self.matrix {
            let rotation = self.transform.rotation;
            self.matrix = matrix;
            self.transform = decompose(matrix);
            if let Rotation::AxisAngle { .. } = rotation {
                self.transform.rotation = Rotation::axis_angle_of(self.transform.rotation.to_quat());
            }
        }
    }

    /// Shows the transform's fields. Returns the node's new matrix if any was edited.
    fn edit(&mut self, ui: &mut Ui, speed: f64) -> Option<DAffine3> {
        let before = self.transform;
        let Transform { translation, rotation, shear, scale } = &mut self.transform;
        let mut is_reset = false;
        form(ui, "model", |ui| {
            row(ui, "translation", |ui| vector(ui, "translation", translation, speed));
            rotation_rows(ui, rotation);
            row(ui, "scale", |ui| vector(ui, "scale", scale, scale.abs().max_element().max(1e-6) / 200.0));
            row(ui, "mirror", |ui| mirrors(ui, scale));
            row(ui, "shear", |ui| shears(ui, shear));
            is_reset =
                row(ui, "", |ui| ui.add_enabled(self.matrix != self.original, egui::Button::new("reset")).clicked());
        });
        if is_reset {
            self.transform = decompose(self.original);
            return Some(self.original);
        }
        (self.transform != before).then(|| self.transform.parent_from_child())
    }
}

/// Decomposes a matrix. A singular one has no rotation to recover, so it gets only its translation and axis lengths.
fn decompose(matrix: DAffine3) -> Transform {
    let scale = DVec3::from([0, 1, 2].map(|axis| matrix.matrix3.col(axis).length()));
    Transform::from_matrix(matrix).unwrap_or(Transform {
        translation: matrix.translation,
        scale,
        ..Transform::IDENTITY
    })
}

fn rotation_rows(ui: &mut Ui, rotation: &mut Rotation) {
    row(ui, "rotation", |ui| {
        let is_euler = matches!(rotation, Rotation::Euler(_));
        if ui.selectable_label(is_euler, "Euler XYZ").on_hover_text("Rx · Ry · Rz, in degrees").clicked() {
            *rotation = Rotation::euler_of(rotation.to_quat());
        }
        if ui.selectable_label(!is_euler, "axis and angle").clicked() {
            *rotation = Rotation::axis_angle_of(rotation.to_quat());
        }
    });
    match rotation {
        Rotation::Euler(angles) => row(ui, "degrees", |ui| {
            for (axis, name) in ["rotation x", "rotation y", "rotation z"].into_iter().enumerate() {
                angle(ui, name, &mut angles[axis]);
            }
        }),
        Rotation::AxisAngle { axis, angle: turn } => {
            row(ui, "axis", |ui| vector(ui, "axis", axis, 0.01));
            row(ui, "degrees", |ui| angle(ui, "angle", turn));
        }
    }
}

/// Shows a checkbox for each axis, which negates the scale along it.
fn mirrors(ui: &mut Ui, scale: &mut DVec3) {
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let response = ui.checkbox(&mut scale[axis].is_sign_negative(), name);
        name_for_screen_readers(&response, &format!("mirror {name}"));
        if response.changed() {
            scale[axis] = -scale[axis];
        }
    }
}

fn shears(ui: &mut Ui, Shear { xy, xz, yz }: &mut Shear) {
    for (value, moved, by) in [(xy, 'x', 'y'), (xz, 'x', 'z'), (yz, 'y', 'z')] {
        let hint = format!("How far {moved} moves for each unit of {by}");
        number(ui, &format!("shear {moved}{by}"), value, 0.005).on_hover_text(hint);
    }
}
