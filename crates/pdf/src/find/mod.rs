//! Finds the loss plots and tables on a page. Only `collect` knows of PDF; the rest works on a `Drawing`.

mod axes;
mod collect;
mod curves;
mod drawing;
mod filled_in;
mod frames;
mod geometry;
mod number;
mod plots;
mod proposals;
mod rules;
mod tables;
#[cfg(test)]
mod tests;
mod text;
mod vocabulary;
mod warning;
mod wiring;

use drawing::Drawing;
use filterfit_datasheet::Page;
use hayro::kurbo::Rect;

pub fn find(page: &hayro::hayro_syntax::page::Page<'_>) -> Page {
    find_in(&collect::collect(page))
}

fn find_in(drawing: &Drawing) -> Page {
    let mut warnings = drawing.warnings.clone();
    let phrases = text::phrases(drawing.glyphs(), &mut warnings);
    let (plots, filled_in) = plots::plots(drawing.shapes(), &phrases, &mut warnings);
    let frames: Vec<Rect> = plots.iter().map(|plot| geometry::rect_of(plot.frame)).collect();
    let tables = tables::tables(&phrases, &frames, &mut warnings);
    Page {
        width: drawing.page.width(),
        height: drawing.page.height(),
        plots,
        tables,
        wiring: wiring::wiring(&phrases),
        pictures: drawing.pictures().iter().copied().map(geometry::area_of).collect(),
        warnings: warnings.into_iter().map(|warning| warning.words().to_owned()).chain(filled_in).collect(),
    }
}
