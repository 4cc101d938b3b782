//! What the module exports. The TypeScript beside this file wraps it as `window.FilterFit` and `<filter-fit>`.

use crate::ui;
use crate::web::{give_way, now_ms, pdf::PdfFile};
use filterfit::analysis::{CaptureJob, Job};
use filterfit::editing::layout::Layout;
use filterfit::project::{Project, StoredFile, from_fragment, read_equipment, validate};
use filterfit::spec::Problems;
use filterfit::{examples::EXAMPLES, export, import, interface};
use js_sys::{Float64Array, Function, Uint8Array};
use serde::Serialize;
use std::ops::Range;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// Many pages, each within its own limit, could otherwise keep `read` busy for minutes.
const MAX_PDF_SECONDS: f64 = 20.0;
/// After this long, a job lets the host's page respond.
const SLICE_MS: f64 = 25.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn console_error(message: &str);
}

pub fn start() {
    std::panic::set_hook(Box::new(|panic| console_error(&panic.to_string())));
}

/// Plain objects, and null for what has no value.
fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    let serializer =
        serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true).serialize_missing_as_null(true);
    Ok(value.serialize(&serializer)?)
}

fn bytes_of(name: &str, bytes: &Uint8Array) -> Result<Vec<u8>, JsError> {
    import::check_size(name, bytes.length() as usize)?;
    Ok(bytes.to_vec())
}

#[wasm_bindgen]
pub async fn read(name: String, bytes: Uint8Array) -> Result<JsValue, JsError> {
    let bytes = bytes_of(&name, &bytes)?;
    if import::is_pdf(&bytes) {
        return to_js(&read_pdf(&name, &bytes).await.map_err(|message| JsError::new(&message))?);
    }
    let file = StoredFile::new(&name, bytes);
    if let Some(mut job) = file.reading_job() {
        run_in_slices(&mut || job.step()).await;
    }
    let reading = file.reading(Default::default())?;
    to_js(&interface::ReadingOutput::of(&reading))
}

async fn run_in_slices(step: &mut dyn FnMut() -> bool) {
    let mut slice_began_ms = now_ms();
    while step() {
        if now_ms() - slice_began_ms > SLICE_MS {
            give_way().await;
            slice_began_ms = now_ms();
        }
    }
}

async fn read_pdf(name: &str, bytes: &[u8]) -> Result<interface::ReadingOutput, String> {
    let file = PdfFile::open(name, bytes).await?;
    let mut reading = interface::PdfReading::new(name);
    let deadline_ms = now_ms() + 1000.0 * MAX_PDF_SECONDS;
    for index in 0..file.page_count() {
        if now_ms() > deadline_ms {
            reading.add_fault(format!(
                "{name}: reading stopped after page {index}, at the limit of {MAX_PDF_SECONDS} seconds. \
                 Print the pages that you need to a new PDF."
            ));
            break;
        }
        match file.page(index).await {
            Ok(page) => reading.add_page(index, &page),
            Err(message) => reading.add_fault(message),
        }
    }
    reading.finish()
}

/// Reads long files and runs captures through the receiver, in slices, so that what follows is quick.
/// Any fault is left for that to report.
#[wasm_bindgen]
pub async fn prepared(document: Document) -> Document {
    let project = &document.0;
    for mut job in project.reading_jobs() {
        run_in_slices(&mut || job.step()).await;
    }
    if let Some(mut job) = read_equipment(project).ok().and_then(|equipment| CaptureJob::of(&equipment)) {
        run_in_slices(&mut || job.step()).await;
    }
    document
}

/// It frees the document.
#[wasm_bindgen]
pub async fn design(document: Document, max_stages: Option<f64>) -> Result<JsValue, JsError> {
    let mut job = interface::design_job(&document.0, max_stages)?;
    run_in_slices(&mut || job.step()).await;
    to_js(&interface::DesignOutput::of(&job.designs.unwrap_or_default()))
}

/// `samples` gives those from its first argument up to its second, as a `Float64Array`. `report` gets the
/// progress, and ends the work by throwing.
#[wasm_bindgen]
pub async fn receive(
    count: usize,
    samples: Function,
    sample_hz: f64,
    is_periodic: bool,
    frequency_hz: Option<Vec<f64>>,
    report: Function,
) -> Result<JsValue, JsValue> {
    let samples = |range: Range<usize>| {
        let given = samples.call2(&JsValue::NULL, &range.start.into(), &range.end.into());
        given.map(|array| array.unchecked_into::<Float64Array>().to_vec()).unwrap_or_default()
    };
    let options = interface::ReceiveOptions { sample_hz, is_periodic, frequency_hz };
    let mut job = interface::ReceiveJob::new(count, &samples, options).map_err(|message| JsError::new(&message))?;
    let mut reported = Ok(JsValue::NULL);
    run_in_slices(&mut || {
        reported = report.call1(&JsValue::NULL, &job.progress().into());
        reported.is_ok() && job.step()
    })
    .await;
    reported?;
    Ok(to_js(&job.finish().map_err(|message| JsError::new(&message))?)?)
}

#[wasm_bindgen]
pub fn styles() -> String {
    [
        include_str!("../../../style/theme.css"),
        include_str!("../../../style/layout.css"),
        include_str!("../../../style/controls.css"),
        include_str!("../../../style/results.css"),
        include_str!("../../../style/dialogs.css"),
        include_str!("../../../style/design.css"),
        include_str!("../../../style/datasheet.css"),
        include_str!("../../../style/waveform.css"),
    ]
    .concat()
}

/// A project, held on this side.
#[wasm_bindgen]
pub struct Document(Project);

#[wasm_bindgen]
impl Document {
    pub fn parse(json: &[u8]) -> Result<Self, JsError> {
        Ok(Self(Project::parse(&String::from_utf8_lossy(json))?))
    }

    pub fn unpack(fragment: &str) -> Result<Self, JsError> {
        Ok(Self(from_fragment(fragment)?))
    }

    pub fn example() -> Result<Self, JsError> {
        Ok(Self(EXAMPLES[0].project()?))
    }

    /// A file's text comes apart from the JSON, which spares escaping and unescaping megabytes.
    pub fn put_file(&mut self, name: &str, bytes: &Uint8Array) -> Result<(), JsError> {
        Arc::make_mut(&mut self.0.files).insert(name.into(), StoredFile::new(name, bytes_of(name, bytes)?));
        Ok(())
    }

    pub fn validate(&self) -> Result<(), JsError> {
        Ok(validate(&self.0)?)
    }

    pub fn json(&self) -> String {
        self.0.to_json()
    }

    pub fn selected(&self) -> usize {
        self.0.selected
    }

    pub fn analyse(&self, frequency_hz: Option<Vec<f64>>) -> Result<JsValue, JsError> {
        to_js(&interface::analyse(&self.0, frequency_hz.map(Into::into))?)
    }

    pub fn text(&self, kind: &str) -> Result<String, JsError> {
        Ok(match kind {
            "csv" => export::csv(&self.0),
            "spice" => export::spice(&self.0),
            _ => Err(Problems::at(
                "/export",
                format!("expected csv or spice, found {}", filterfit::units::excerpt(kind)),
            )),
        }?)
    }
}

/// A live calculator. Freeing it takes it off the page.
#[wasm_bindgen]
pub struct Mounted(ui::Instance);

#[wasm_bindgen]
impl Mounted {
    /// `options` is `MountOptions` of host.ts.
    #[wasm_bindgen(constructor)]
    pub fn new(parent: web_sys::HtmlElement, document: &Document, options: JsValue) -> Result<Self, JsError> {
        let field = move |key: &str| js_sys::Reflect::get(&options, &key.into()).unwrap_or_default();
        let text = |key: &str| field(key).as_string();
        let layout = Layout::named(text("view").as_deref(), text("plot").as_deref())
            .map_err(|message| JsError::new(&message))?;
        let [script, dropped_files, changed] =
            ["script", "droppedFiles", "changed"].map(|key| field(key).unchecked_into::<js_sys::Function>());
        let call = |function: &js_sys::Function, argument: JsValue| {
            function.call1(&JsValue::NULL, &argument).unwrap_or_default()
        };
        let taking_json = |key: &str| -> ui::TakesProjectJson {
            let function: js_sys::Function = field(key).unchecked_into();
            Box::new(move |document, files| function.call2(&JsValue::NULL, &document.into(), files).unwrap_or_default())
        };
        let host = ui::Host {
            layout,
            store: Some(field("store")).filter(JsValue::is_object).map(JsCast::unchecked_into),
            is_page: field("isPage").is_truthy(),
            is_example: field("isExample").is_truthy(),
            notice: text("notice"),
            first_paint: field("firstPaint").dyn_into().ok(),
            offline_page: taking_json("offlinePage"),
            project_file: taking_json("projectFile"),
            keep_in_page: taking_json("keepInPage"),
            script: Box::new(move || call(&script, JsValue::UNDEFINED).as_string().unwrap_or_default()),
            dropped_files: Box::new(move |event| call(&dropped_files, event.into()).unchecked_into()),
            changed: Box::new(move |project| drop(call(&changed, Document(project).into()))),
        };
        Ok(Self(ui::Instance::mount(parent, document.0.clone(), host)))
    }

    /// Stores an edit that is still waiting for a pause in the typing.
    pub fn flush(&self) {
        self.0.flush();
    }

    /// As it stands, with the reader's edits.
    pub fn document(&self) -> Document {
        Document(self.0.project())
    }
}
