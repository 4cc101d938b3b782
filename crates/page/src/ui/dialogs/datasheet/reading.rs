//! From files to the dialog's pages.

use super::open_sheets::OpenSheets;
use crate::ui::state::Run;
use crate::web::canvas::{self, DecodedPicture};
use crate::web::files;
use crate::web::pages::{DrawnArea, PageSource};
use crate::web::pdf::PdfFile;
use filterfit::editing::datasheet::PageOrigin;
use filterfit::import::is_pdf;
use filterfit::intake::list_refusals;
use filterfit::project::StoredFile;
use filterfit_datasheet::Page;
use leptos::prelude::*;
use std::rc::Rc;
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;

/// In pixels: a whole scanned page at about 250 dots an inch.
const SEARCHED_SIDE: f64 = 3000.0;
/// Each takes a moment to search. The pictures of later pages are searched when the user turns to them.
const MAX_PAGES_SEARCHED_UNASKED: usize = 8;

struct ReadPage {
    origin: PageOrigin,
    found: Page,
    source: PageSource,
}

fn picture_page(origin: PageOrigin, decoded: DecodedPicture) -> ReadPage {
    let (width, height) = (decoded.picture.width as f64, decoded.picture.height as f64);
    let decoded = Rc::new(decoded);
    let plots = DrawnArea::whole(decoded.clone()).backdrop().plots();
    ReadPage { origin, found: Page { width, height, plots, ..Page::default() }, source: PageSource::Picture(decoded) }
}

async fn read_picture(file: &StoredFile) -> Result<Vec<ReadPage>, String> {
    let decoded = canvas::decode_picture(&file.bytes).await;
    let decoded =
        decoded.ok_or_else(|| format!("{}: expected a PDF, or a PNG, JPEG, GIF or WebP picture.", file.name))?;
    let level = canvas::straightened(&decoded).unwrap_or(decoded);
    Ok(vec![picture_page(PageOrigin { file_name: file.name.clone(), number: None }, level)])
}

/// A page that cannot be read is left out, and its refusal is added to `refusals`.
async fn read_pdf(file: &StoredFile, run: &mut Run, refusals: &mut Vec<String>) -> Result<Vec<ReadPage>, String> {
    let pdf = Rc::new(PdfFile::open(&file.name, &file.bytes).await?);
    let mut pages = Vec::new();
    for index in 0..pdf.page_count() {
        if !run.breathe(index as f64 / pdf.page_count() as f64).await {
            break;
        }
        let origin = PageOrigin { file_name: file.name.clone(), number: Some(index + 1) };
        match pdf.page(index).await {
            Ok(found) => pages.push(ReadPage { origin, found, source: PageSource::Pdf { file: pdf.clone(), index } }),
            Err(refusal) => refusals.push(refusal),
        }
    }
    Ok(pages)
}

impl OpenSheets {
    fn add_page(self, ReadPage { origin, found, source }: ReadPage) {
        self.sources.try_update_value(|sources| sources.push(source));
        self.edit(|editor| editor.add_page(origin, found));
    }

    /// Finds the plots in the pictures that a PDF's page holds. A crooked scan becomes a page of its own, set straight.
    async fn search_pictures(self, page: usize) -> Option<()> {
        let origin = self.peek(|editor| Some(editor.sheet.pages[page].origin.clone()))?;
        let mut areas = Vec::new();
        self.edit(|editor| areas = std::mem::take(&mut editor.sheet.pages[page].unsearched));
        for area in areas {
            let drawn = self.draw(page, area, SEARCHED_SIDE).await?;
            let level = canvas::straightened(&drawn.decoded).map(|level| picture_page(origin.clone(), level));
            match level.filter(|level| !level.found.plots.is_empty()) {
                Some(level) => self.add_page(level),
                None => self.edit(|editor| editor.sheet.add_pictured_plots(page, drawn.backdrop().plots())),
            }
        }
        Some(())
    }

    pub fn turn_to_page(self, page: usize) {
        self.edit(|editor| editor.show_page(page));
        spawn_local(async move {
            let page_count = self.peek(|editor| editor.sheet.pages.len());
            self.search_pictures(page).await;
            self.edit(|editor| editor.offer_plots_of(page, page_count));
        });
    }

    /// Their pages follow those that are open. A reading that is cancelled adds none.
    pub fn read_files(self, files: Vec<Arc<StoredFile>>, mut refusals: Vec<String>) {
        self.reading.start(0, async move |run| {
            let mut pages = Vec::new();
            for file in &files {
                let read = if is_pdf(&file.bytes) {
                    read_pdf(file, run, &mut refusals).await
                } else {
                    read_picture(file).await
                };
                if !run.is_wanted() {
                    return;
                }
                match read {
                    Ok(read) => pages.extend(read),
                    Err(refusal) => refusals.push(refusal),
                }
            }
            if !pages.is_empty() {
                self.open_pages(pages, run).await;
            }
            if !refusals.is_empty() {
                self.refuse(list_refusals(&refusals));
            }
        });
    }

    async fn open_pages(self, pages: Vec<ReadPage>, run: &mut Run) {
        let first = self.peek(|editor| editor.sheet.pages.len());
        let numbered = (first..).zip(&pages).filter(|(_, page)| !page.found.pictures.is_empty());
        let with_pictures: Vec<usize> = numbered.map(|(index, _)| index).take(MAX_PAGES_SEARCHED_UNASKED).collect();
        pages.into_iter().for_each(|page| self.add_page(page));
        for page in with_pictures {
            if !run.breathe(1.0).await || self.peek(|editor| editor.sheet.first_page_with_data(first).is_some()) {
                break;
            }
            self.search_pictures(page).await;
        }
        self.edit(|editor| editor.show_first_from(first));
    }

    pub fn load(self, chosen: Vec<web_sys::File>) {
        spawn_local(async move {
            let (mut loaded, mut refusals) = (Vec::new(), Vec::new());
            for file in &chosen {
                match files::load(file).await {
                    Ok(file) => loaded.push(file),
                    Err(refusal) => refusals.push(refusal),
                }
            }
            if !self.sources.is_disposed() {
                self.read_files(loaded, refusals);
            }
        });
    }
}
