//! The pages of PDFs and pictures, drawn on demand.

use super::canvas::{DecodedPicture, context};
use super::pdf::PdfFile;
use filterfit::editing::datasheet::Backdrop;
use filterfit_datasheet::Area;
use std::rc::Rc;
use web_sys::HtmlCanvasElement;

/// 360 dots an inch. Scans are seldom finer, and the tracer gains nothing from larger pixels.
const MAX_PIXELS_PER_POINT: f64 = 5.0;

#[derive(Clone)]
pub enum PageSource {
    Pdf { file: Rc<PdfFile>, index: usize },
    Picture(Rc<DecodedPicture>),
}

/// A picture of at least the area that was asked for.
#[derive(Clone)]
pub struct DrawnArea {
    pub decoded: Rc<DecodedPicture>,
    area: Area,
}

impl PageSource {
    /// `longest_side` is in pixels. A picture is given whole, as it is.
    pub async fn draw(&self, area: Area, longest_side: f64) -> Result<DrawnArea, String> {
        match self {
            Self::Picture(decoded) => Ok(DrawnArea::whole(decoded.clone())),
            Self::Pdf { file, index } => {
                let scale = (longest_side / area.width().max(area.height())).min(MAX_PIXELS_PER_POINT);
                Ok(DrawnArea { decoded: Rc::new(file.draw(*index, area, scale).await?), area })
            }
        }
    }
}

impl DrawnArea {
    pub fn whole(decoded: Rc<DecodedPicture>) -> Self {
        let (right, bottom) = (decoded.picture.width as f64, decoded.picture.height as f64);
        Self { decoded, area: Area { left: 0.0, top: 0.0, right, bottom } }
    }

    pub fn backdrop(&self) -> Backdrop<'_> {
        Backdrop { picture: &self.decoded.picture, area: self.area }
    }

    /// Fills the canvas with the part that is `shown`, in at most `longest_side` pixels.
    pub fn paint(&self, target: &HtmlCanvasElement, shown: Area, longest_side: f64) -> Option<()> {
        let own_scale = self.decoded.picture.width as f64 / self.area.width();
        let scale = own_scale.min(longest_side / shown.width().max(shown.height()));
        target.set_width((shown.width() * scale).round() as u32);
        target.set_height((shown.height() * scale).round() as u32);
        let (left, top) = ((self.area.left - shown.left) * scale, (self.area.top - shown.top) * scale);
        let (width, height) = (self.area.width() * scale, self.area.height() * scale);
        let context = context(target)?;
        // Otherwise a smaller picture loses some of its grid lines. web-sys does not offer this property.
        js_sys::Reflect::set(&context, &"imageSmoothingQuality".into(), &"high".into()).ok()?;
        context.draw_image_with_html_canvas_element_and_dw_and_dh(&self.decoded.canvas, left, top, width, height).ok()
    }
}
