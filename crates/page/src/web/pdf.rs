//! A PDF, held by the PDF module. Every error is a sentence for the user that names the file.

use super::canvas::{DecodedPicture, canvas_of};
use filterfit::import::check_table_size;
use filterfit::import::picture::Picture;
use filterfit_datasheet::{Area, Page};
use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::ImageData;

// scripts/pack.mjs resolves this name to src/embed/pdf/file.ts.
#[wasm_bindgen(raw_module = "filterfit-pdf")]
extern "C" {
    type OpenPdf;

    #[wasm_bindgen(js_name = openPdf)]
    fn open_pdf(name: &str, bytes: Uint8Array) -> Promise;
    #[wasm_bindgen(method, getter, js_name = pageCount)]
    fn page_count(this: &OpenPdf) -> usize;
    #[wasm_bindgen(method)]
    fn find(this: &OpenPdf, index: usize) -> Promise;
    #[wasm_bindgen(method)]
    fn draw(this: &OpenPdf, index: usize, left: f64, top: f64, width: f64, height: f64, scale: f64) -> Promise;
    #[wasm_bindgen(method)]
    fn close(this: &OpenPdf);
}

/// Closed when dropped. Requests may overlap, and are answered in their order. A page that fails spoils no other.
pub struct PdfFile {
    name: String,
    pdf: OpenPdf,
}

impl PdfFile {
    pub async fn open(name: &str, bytes: &[u8]) -> Result<Self, String> {
        check_table_size(name, bytes.len()).map_err(|error| error.to_string())?;
        let pdf = settled(name, open_pdf(name, bytes.into())).await?;
        Ok(Self { name: name.into(), pdf: pdf.unchecked_into() })
    }

    /// At least one.
    pub fn page_count(&self) -> usize {
        self.pdf.page_count()
    }

    pub async fn page(&self, index: usize) -> Result<Page, String> {
        let found = settled(&self.name, self.pdf.find(index)).await?;
        serde_wasm_bindgen::from_value(found).map_err(|_| self.fault(index, "its drawing cannot be read"))
    }

    /// On white. Each side is rounded to whole pixels: at most 8,192, and 4,096 × 4,096 in all.
    pub async fn draw(&self, index: usize, area: Area, pixels_per_point: f64) -> Result<DecodedPicture, String> {
        let drawing = self.pdf.draw(index, area.left, area.top, area.width(), area.height(), pixels_per_point);
        let image: ImageData = settled(&self.name, drawing).await?.unchecked_into();
        let canvas = canvas_of(&image).ok_or_else(|| self.fault(index, "the browser could not draw it"))?;
        let picture =
            Picture { width: image.width() as usize, height: image.height() as usize, pixels: image.data().0 };
        Ok(DecodedPicture { canvas, picture })
    }

    fn fault(&self, index: usize, cause: &str) -> String {
        format!("{}, page {}: {cause}.", self.name, index + 1)
    }
}

impl Drop for PdfFile {
    fn drop(&mut self) {
        self.pdf.close();
    }
}

async fn settled(name: &str, promise: Promise) -> Result<JsValue, String> {
    let unexplained = || format!("{name}: the browser could not read the PDF.");
    JsFuture::from(promise).await.map_err(|reason| reason.as_string().unwrap_or_else(unexplained))
}
