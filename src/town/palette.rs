//! Every colour of the town: warm stone, plaster and tile, set off by dark greens and one blue.

use glam::Vec3;

use crate::scene::{Material, linear_from_srgb};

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
pub const SANDSTONE: Rgb = Rgb(0xD2B68C);
pub const COBBLES: Rgb = Rgb(0xA09382);
pub const PAVEMENT: Rgb = Rgb(0xCDBC9E);
pub const INLAY: Rgb = Rgb(0xDDD3C0);
pub const PAVING: Rgb = Rgb(0xBC9B7C);
pub const FLAGSTONES: [Rgb; 3] = [PAVING, Rgb(0xC0A283), Rgb(0xB99778)];
pub const SLATE: Rgb = Rgb(0x9FA0A0);
pub const BRICK: Rgb = Rgb(0xD08A66);
pub const ROOF_TILE: Rgb = Rgb(0xBE6642);
pub const TIMBER: Rgb = Rgb(0x7A553C);
pub const SOFFIT: Rgb = Rgb(0x8F7058);
pub const IRON: Rgb = Rgb(0x39403F);
pub const GLASS: Rgb = Rgb(0x3C4A5C);
pub const VERDIGRIS: Rgb = Rgb(0x6FB0A2);
pub const GOLD: Rgb = Rgb(0xF2C25A);
pub const SUN: Rgb = Rgb(0xD0CC40);
pub const BRASS: Rgb = Rgb(0xC8963C);
pub const LAPIS: Rgb = Rgb(0x21468F);
pub const VERMILION: Rgb = Rgb(0xF2572B);

pub const WATER: Rgb = Rgb(0x2F8A9E);
pub const LAWN: Rgb = Rgb(0x7A9848);
pub const CYPRESS: Rgb = Rgb(0x3F6A38);
pub const PINE: Rgb = Rgb(0x56833E);
pub const OLIVE: Rgb = Rgb(0x84A04A);
pub const BLOSSOM: Rgb = Rgb(0xE9A9B4);
pub const FIELDS: [Rgb; 5] = [LAWN, Rgb(0x66884A), Rgb(0x86984F), Rgb(0x587C48), Rgb(0x989C58)];

pub const AXIS_X: Rgb = Rgb(0xE5352F);
pub const AXIS_Y: Rgb = Rgb(0x22CC3E);
pub const AXIS_Z: Rgb = Rgb(0x2A6CF0);

/// The colours of parasols, boats and coats.
pub const DYES: [Rgb; 3] = [Rgb(0xC9503F), Rgb(0x3F7396), Rgb(0xE8B44C)];
pub const SKIN: Rgb = Rgb(0xC99872);
pub const SHUTTERS: [Rgb; 3] = [Rgb(0x5B93B0), Rgb(0x5D8C70), Rgb(0x96664E)];

/// The colours of one kind of house.
#[derive(Clone, Copy, Debug)]
pub struct Paint {
    pub name: &'static str,
    pub plaster: Rgb,
    pub roof: Rgb,
}

pub const PAINTS: [Paint; 5] = [
    Paint { name: "white", plaster: Rgb(0xFFF6E6), roof: ROOF_TILE },
    Paint { name: "cream", plaster: Rgb(0xFDE6B4), roof: Rgb(0xAA573C) },
    Paint { name: "ochre", plaster: Rgb(0xFACF84), roof: Rgb(0x9A624A) },
    Paint { name: "rose", plaster: Rgb(0xF5B99C), roof: Rgb(0xB37451) },
    Paint { name: "ivory", plaster: Rgb(0xFCE6CE), roof: Rgb(0xCB8553) },
];

/// Returns a plain, rough material.
pub fn matt() -> Material {
    Material { roughness: 0.95, ..Material::default() }
}
