//! Parts in SVG's path language. Those in series are `PITCH` long.

pub const PITCH: i32 = 64;
pub const COIL: &str = "h12a5 5 0 0 1 10 0a5 5 0 0 1 10 0a5 5 0 0 1 10 0a5 5 0 0 1 10 0h12";
pub const COIL_BELOW: &str = "h12a5 5 0 0 0 10 0a5 5 0 0 0 10 0a5 5 0 0 0 10 0a5 5 0 0 0 10 0h12";
pub const BEAD: &str = "h20v-5h24v10h-24v-5m24 0h20";
pub const WIRE: &str = "h64";

/// Hanging down from the pen, `height` long. Its plates are `width` wide.
pub fn capacitor(height: i32, width: i32) -> String {
    let (lead, half) = ((height - 6) / 2, width / 2);
    format!("v{lead}m-{half} 0h{width}m-{width} 6h{width}m-{half} 0v{lead}")
}
