//! Charts and pictures on a canvas.

use super::browser::window;
use super::files;
use super::watch::Size;
use filterfit::import::picture::Picture;
use filterfit::plot::{Canvas, Chart, Frame, Theme, UNITS_PER_PIXEL, View};
use plotters::style::RGBColor;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageBitmap, ImageData};

/// A larger picture is scaled down: it would trace no better, and each pixel takes four bytes of the module's memory.
const MAX_PICTURE_SIDE: f64 = 3000.0;
/// Sharp enough to print.
const PNG_PIXEL_RATIO: f64 = 2.0;

/// A picture in two forms: to draw, and to read the pixels of.
pub struct DecodedPicture {
    pub canvas: HtmlCanvasElement,
    pub picture: Picture,
}

pub fn context(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    Some(canvas.get_context("2d").ok()??.unchecked_into())
}

fn detached() -> Option<HtmlCanvasElement> {
    Some(window().document()?.create_element("canvas").ok()?.unchecked_into())
}

/// Sizes and clears the canvas, and lets `paint` draw on it in device pixels.
fn with_backend<T>(
    canvas: &HtmlCanvasElement,
    theme: &Theme,
    size: Size,
    pixel_ratio: f64,
    paint: &dyn Fn(Canvas<CanvasBackend>) -> T,
) -> Option<T> {
    let width = (size.width * pixel_ratio).round();
    let height = (size.height * pixel_ratio).round();
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let context = context(canvas)?;
    context.set_transform(1.0 / UNITS_PER_PIXEL, 0.0, 0.0, 1.0 / UNITS_PER_PIXEL, 0.0, 0.0).ok()?;
    context.clear_rect(0.0, 0.0, width * UNITS_PER_PIXEL, height * UNITS_PER_PIXEL);
    context.set_line_join("bevel");
    let set_dashes = |dashes: &[f64]| {
        drop(context.set_line_dash(&dashes.iter().copied().map(JsValue::from).collect::<js_sys::Array>()))
    };
    let backend = CanvasBackend::with_canvas_object(canvas.clone())?;
    Some(paint(Canvas { backend, theme, pixel_ratio, set_dashes: Some(&set_dashes), font_scale: 1.0 }))
}

pub fn paint(canvas: &HtmlCanvasElement, chart: &Chart, view: &View, theme: &Theme, size: Size) -> Option<Frame> {
    with_backend(canvas, theme, size, window().device_pixel_ratio(), &|mut surface| {
        surface.paint(chart, view, size.width, size.height)
    })
}

pub fn download_png(name: String, chart: &Chart, view: &View, size: Size) -> Option<()> {
    let canvas = detached()?;
    with_backend(&canvas, &Theme::paper(), size, PNG_PIXEL_RATIO, &|mut surface| {
        surface.paint_with_legend(chart, view, size.width, size.height)
    })?;
    let save = Closure::once_into_js(move |blob: web_sys::Blob| _ = files::download_blob(&name, &blob));
    canvas.to_blob(save.unchecked_ref()).ok()
}

/// `swatches` has a child in the colour of each ink, which the style sheet resolves.
pub fn theme_of(swatches: &Element) -> Theme {
    let computed =
        |element: &Element, property| window().get_computed_style(element).ok()??.get_property_value(property).ok();
    let mut theme = Theme::paper();
    let children = std::iter::successors(swatches.first_element_child(), Element::next_element_sibling);
    for (ink, swatch) in theme.inks.iter_mut().zip(children) {
        *ink = computed(&swatch, "color").and_then(|colour| parse_srgb(&colour)).unwrap_or(*ink);
    }
    theme.font = computed(swatches, "font-family").filter(|font| !font.is_empty()).unwrap_or(theme.font);
    theme
}

/// "color(srgb 0 0.45 0.7)", which is what color-mix() makes of any CSS colour.
fn parse_srgb(colour: &str) -> Option<RGBColor> {
    let mut parts = colour
        .strip_prefix("color(srgb ")?
        .split([' ', ')'])
        .map(|part| Some((part.parse::<f64>().ok()? * 255.0).round() as u8));
    Some(RGBColor(parts.next()??, parts.next()??, parts.next()??))
}

/// Decodes without a URL, so no Content-Security-Policy stands in the way. The picture is put on white.
pub async fn decode_picture(bytes: &[u8]) -> Option<DecodedPicture> {
    let decoding = window().create_image_bitmap_with_blob(&files::blob(bytes, "")?).ok()?;
    let bitmap: ImageBitmap = JsFuture::from(decoding).await.ok()?.unchecked_into();
    let scale = (MAX_PICTURE_SIDE / f64::from(bitmap.width().max(bitmap.height()))).min(1.0);
    let [width, height] = [bitmap.width(), bitmap.height()].map(|side| (f64::from(side) * scale).round().max(1.0));
    let canvas = detached()?;
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context = context(&canvas)?;
    context.set_fill_style_str("#fff");
    context.fill_rect(0.0, 0.0, width, height);
    context.draw_image_with_image_bitmap_and_dw_and_dh(&bitmap, 0.0, 0.0, width, height).ok()?;
    let pixels = context.get_image_data(0.0, 0.0, width, height).ok()?.data().0;
    Some(DecodedPicture { canvas, picture: Picture { width: width as usize, height: height as usize, pixels } })
}

/// The picture turned so that its lines are level. `None` if they are already.
pub fn straightened(decoded: &DecodedPicture) -> Option<DecodedPicture> {
    let picture = decoded.picture.straightened()?;
    let image = ImageData::new_with_u8_clamped_array(Clamped(&picture.pixels), picture.width as u32).ok()?;
    Some(DecodedPicture { canvas: canvas_of(&image)?, picture })
}

pub(super) fn canvas_of(image: &ImageData) -> Option<HtmlCanvasElement> {
    let canvas = detached()?;
    canvas.set_width(image.width());
    canvas.set_height(image.height());
    context(&canvas)?.put_image_data(image, 0.0, 0.0).ok()?;
    Some(canvas)
}
