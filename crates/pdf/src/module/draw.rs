//! A part of a page as pixels.

use filterfit_datasheet::Point;
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, TargetInit};

/// Rows of RGBA, on white.
pub fn draw<'a>(page: &'a Page<'a>, top_left: Point, pixels_per_point: f64, width: u16, height: u16) -> Vec<u8> {
    let as_shown = page.initial_transform(true).to_kurbo();
    let transform = Affine::scale(pixels_per_point) * Affine::translate((-top_left.x, -top_left.y)) * as_shown;
    let mut context = RenderContext::new(width, height);
    hayro::render_into(page, &Default::default(), &Default::default(), &Default::default(), &mut context, transform);
    context.flush();

    let mut pixmap = Pixmap::new(width, height);
    let settings = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
    context.render_with(&mut pixmap, &mut Default::default(), settings);
    pixmap.data_as_u8_slice().to_vec()
}
