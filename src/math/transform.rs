//! From a model's own space to its parent's, and so on up to the world.

use glam::{DAffine3, DMat3, DQuat, DVec3, EulerRot};

/// A rotation, in either of the two ways that people write one. Angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rotation {
    /// The angles (α, β, γ) of `Rx(α) · Ry(β) · Rz(γ)`.
    Euler(DVec3),
    /// A turn that is anticlockwise when the axis points at you.
    AxisAngle {
        /// The axis, which may have any length. A zero axis gives no rotation.
        axis: DVec3,
        /// The angle, in radians.
        angle: f64,
    },
}

impl Rotation {
    /// No rotation.
    pub const IDENTITY: Self = Self::Euler(DVec3::ZERO);

    /// The rotation `quat`, as Euler angles.
    pub fn euler_of(quat: DQuat) -> Self {
        Self::Euler(quat.to_euler(EulerRot::XYZ).into())
    }

    /// The rotation `quat`, as an axis and an angle.
    pub fn axis_angle_of(quat: DQuat) -> Self {
        let (axis, angle) = quat.to_axis_angle();
        Self::AxisAngle { axis, angle }
    }

    /// The rotation as a unit quaternion.
    pub fn to_quat(self) -> DQuat {
        match self {
            Self::Euler(angles) => DQuat::from_euler(EulerRot::XYZ, angles.x, angles.y, angles.z),
            Self::AxisAngle { axis, angle } => {
                axis.try_normalize().map_or(DQuat::IDENTITY, |axis| DQuat::from_axis_angle(axis, angle))
            }
        }
    }
}

/// A shear. With a rotation and a scale, these three numbers reach every linear map.
///
/// ```text
/// | 1  xy  xz |
/// | 0  1   yz |
/// | 0  0   1  |
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shear {
    /// How far x moves for each unit of y.
    pub xy: f64,
    /// How far x moves for each unit of z.
    pub xz: f64,
    /// How far y moves for each unit of z.
    pub yz: f64,
}

impl Shear {
    /// The matrix drawn above.
    pub fn matrix(self) -> DMat3 {
        DMat3::from_cols(DVec3::X, DVec3::new(self.xy, 1.0, 0.0), DVec3::new(self.xz, self.yz, 1.0))
    }
}

/// A child's place in its parent: `T · R · H · S`, so scale acts first, then shear, rotation and translation.
///
/// ```
/// use clipspace::glam::DVec3;
/// use clipspace::math::{Rotation, Transform};
///
/// let quarter_turn = Rotation::AxisAngle { axis: DVec3::Y, angle: 90_f64.to_radians() };
/// let arm = Transform { rotation: quarter_turn, ..Transform::IDENTITY };
/// let planet = Transform { translation: DVec3::new(5.0, 0.0, 0.0), ..Transform::IDENTITY };
///
/// let world_from_planet = arm.parent_from_child() * planet.parent_from_child();
/// assert!(world_from_planet.translation.abs_diff_eq(DVec3::new(0.0, 0.0, -5.0), 1e-12));
/// ```
#[doc(alias("TRS", "model_matrix"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    /// The child's origin, as the parent sees it.
    pub translation: DVec3,
    /// The rotation about that origin.
    pub rotation: Rotation,
    /// The shear of the child's axes.
    pub shear: Shear,
    /// The scale along each of the child's axes. A negative one is a mirror.
    pub scale: DVec3,
}

impl Transform {
    /// The transform that makes the child's space the same as its parent's.
    pub const IDENTITY: Self = Self {
        translation: DVec3::ZERO,
        rotation: Rotation::IDENTITY,
        shear: Shear { xy: 0.0, xz: 0.0, yz: 0.0 },
        scale: DVec3::ONE,
    };

    /// The matrix whose columns are the child's axes and origin, as the parent sees them.
    pub fn parent_from_child(&self) -> DAffine3 {
        let rotation = DMat3::from_quat(self.rotation.to_quat());
        let linear = rotation * self.shear.matrix() * DMat3::from_diagonal(self.scale);
        DAffine3::from_mat3_translation(linear, self.translation)
    }

    /// The inverse of [`parent_from_child`](Self::parent_from_child). `None` when a scale is zero.
    pub fn child_from_parent(&self) -> Option<DAffine3> {
        Some(self.parent_from_child().inverse()).filter(DAffine3::is_finite)
    }

    /// Decomposes a matrix, by Gram–Schmidt. A mirror becomes a negative x scale. `None` when the matrix is singular.
    #[doc(alias = "decompose")]
    pub fn from_matrix(parent_from_child: DAffine3) -> Option<Self> {
        let linear = parent_from_child.matrix3;
        let mirror = if mirrors(linear) { -1.0 } else { 1.0 };
        let x = linear.x_axis.try_normalize()? * mirror;
        let y = linear.y_axis.reject_from_normalized(x).try_normalize()?;
        let rotation = DMat3::from_cols(x, y, x.cross(y));

        // What the rotation leaves is H · S, which is upper triangular.
        let rest = rotation.transpose() * linear;
        let scale = DVec3::new(rest.x_axis.x, rest.y_axis.y, rest.z_axis.z);
        scale.recip().is_finite().then(|| Self {
            translation: parent_from_child.translation,
            rotation: Rotation::euler_of(DQuat::from_mat3(&rotation)),
            shear: Shear { xy: rest.y_axis.x / scale.y, xz: rest.z_axis.x / scale.z, yz: rest.z_axis.y / scale.z },
            scale,
        })
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// Whether `linear` changes handedness, and so reverses the winding of triangles.
pub fn mirrors(linear: DMat3) -> bool {
    linear.determinant() < 0.0
}

/// The matrix that carries normals when `linear` carries positions. Normalize what it returns.
///
/// It is the inverse transpose times `|det|`, which needs no division and so survives a zero scale.
#[doc(alias = "inverse_transpose")]
pub fn normal_matrix(linear: DMat3) -> DMat3 {
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = linear;
    let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
    if mirrors(linear) { -cofactors } else { cofactors }
}
