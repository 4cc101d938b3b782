//! The crate as a wasm module of its own, which src/embed/pdf/instance.ts drives.
//!
//! An instance holds one file, and is thrown away after a trap. So it does without wasm-bindgen, whose glue keeps a
//! single instance for good.

mod allocator;
mod draw;
mod host;
mod open;

use filterfit_datasheet::Point;
use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::page::Page;
use std::cell::{OnceCell, RefCell};

thread_local! {
    static BYTES: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PDF: OnceCell<Pdf> = const { OnceCell::new() };
}

/// Where the caller must write the file, before `open`.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    BYTES.set(vec![0; length]);
    BYTES.with_borrow_mut(Vec::as_mut_ptr)
}

/// Answers with the number of pages, as JSON.
#[unsafe(no_mangle)]
extern "C" fn open() {
    match open::open(BYTES.take()) {
        Ok(pdf) => {
            let page_count = PDF.with(|held| held.get_or_init(|| pdf).pages().len());
            host::answer(page_count.to_string().as_bytes());
        }
        Err(fault) => host::fail(fault),
    }
}

/// Answers with a `filterfit_datasheet::Page`, as JSON.
#[unsafe(no_mangle)]
extern "C" fn find(index: usize) {
    answer_from_page(index, |page| serde_json::to_vec(&crate::find(page)).ok());
}

/// Answers with rows of RGBA pixels.
#[unsafe(no_mangle)]
extern "C" fn draw(index: usize, left: f64, top: f64, pixels_per_point: f64, width: u16, height: u16) {
    answer_from_page(index, |page| Some(draw::draw(page, Point { x: left, y: top }, pixels_per_point, width, height)));
}

fn answer_from_page(index: usize, work: impl for<'a> FnOnce(&'a Page<'a>) -> Option<Vec<u8>>) {
    match PDF.with(|held| work(held.get()?.pages().get(index)?)) {
        Some(bytes) => host::answer(&bytes),
        None => host::fail(host::Fault::Damaged),
    }
}
