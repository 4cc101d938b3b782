use super::Ink;
use plotters::style::RGBColor;

#[derive(Clone, Debug, PartialEq)]
pub struct Theme {
    /// In the order of `Ink::ALL`.
    pub inks: [RGBColor; Ink::ALL.len()],
    pub font: String,
}

impl Theme {
    /// For exports and reports. The hues are Okabe and Ito's, which colour-blind readers can tell apart, darkened
    /// for white paper. style/theme.css has the same ones for the screen.
    pub fn paper() -> Self {
        let inks = [0xffffff, 0x1b2430, 0x5b6675, 0x8a7a3c, 0x0072b2, 0xc77700, 0xc4341c, 0x008a64, 0xa5528a];
        Self {
            inks: inks.map(|rgb: u32| RGBColor((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)),
            font: "sans-serif".into(),
        }
    }

    pub fn colour(&self, ink: Ink) -> RGBColor {
        self.inks[ink as usize]
    }
}
