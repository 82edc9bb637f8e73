//! Every colour of the town: warm stone, plaster and tile, set off by dark greens and one blue.

use glam::Vec3;

use crate::scene::linear_from_srgb;

/// An sRGB colour, written `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub u32);

impl Rgb {
    pub fn rgba(self) -> [u8; 4] {
        (self.0 << 8 | 0xFF).to_be_bytes()
    }

    pub fn linear(self) -> Vec3 {
        let [red, green, blue, _] = self.rgba();
        Vec3::from([red, green, blue].map(|byte| linear_from_srgb(f32::from(byte) / 255.0)))
    }
}

pub const WHITE: Rgb = Rgb(0xFFFFFF);
pub const MARBLE: Rgb = Rgb(0xF4EDDF);
pub const TRAVERTINE: Rgb = Rgb(0xE4D3B4);
pub const SANDSTONE: Rgb = Rgb(0xCDB38D);
pub const COBBLES: Rgb = Rgb(0xB3A490);
pub const BRICK: Rgb = Rgb(0xC98663);
pub const ROOF_TILE: Rgb = Rgb(0xC8704A);
pub const TIMBER: Rgb = Rgb(0x6B4A35);
pub const IRON: Rgb = Rgb(0x39403F);
pub const GLASS: Rgb = Rgb(0x36424F);

pub const LAWN: Rgb = Rgb(0x93A35E);
pub const CYPRESS: Rgb = Rgb(0x44663F);
pub const PINE: Rgb = Rgb(0x5F8445);
pub const OLIVE: Rgb = Rgb(0x8CA35A);

pub const AXIS_X: Rgb = Rgb(0xE5352F);
pub const AXIS_Y: Rgb = Rgb(0x35B843);
pub const AXIS_Z: Rgb = Rgb(0x2A6CF0);

/// The colours of one kind of house.
#[derive(Clone, Copy, Debug)]
pub struct Paint {
    pub name: &'static str,
    pub plaster: Rgb,
    pub shutters: Rgb,
    pub roof: Rgb,
}

pub const PAINTS: [Paint; 5] = [
    Paint { name: "white", plaster: Rgb(0xF6EFE2), shutters: Rgb(0x4F86A0), roof: ROOF_TILE },
    Paint { name: "cream", plaster: Rgb(0xF1DEB8), shutters: Rgb(0x5D8268), roof: Rgb(0xB65F42) },
    Paint { name: "ochre", plaster: Rgb(0xEBC07A), shutters: Rgb(0x56705A), roof: Rgb(0xA9634A) },
    Paint { name: "rose", plaster: Rgb(0xE6A98C), shutters: Rgb(0x5C7F80), roof: Rgb(0xBF7552) },
    Paint { name: "ivory", plaster: Rgb(0xEFE4CF), shutters: Rgb(0x8D5A42), roof: Rgb(0xD48A5C) },
];
