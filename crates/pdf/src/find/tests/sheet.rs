//! Writes a PDF of one page. Places are in points from its top left corner.

use crate::find::collect::collect;
use crate::find::drawing::Drawing;
use crate::find::find_in;
use filterfit_datasheet::Page;
use hayro::hayro_syntax::Pdf;
use hayro::kurbo::{Affine, Point, Rect};

pub const SIZE: f64 = 7.0;
pub const BLACK: &str = "0 G 0 g 0.8 w";
pub const DASHED: &str = "0 G 0 g 0.8 w [3 2] 0 d";
pub const RED: &str = "1 0 0 RG 1 0 0 rg 0.8 w";
pub const BLUE: &str = "0 0 1 RG 0 0 1 rg 0.8 w";
pub const THIN: &str = "0 G 0 g 0.25 w";

#[derive(Clone)]
pub struct Sheet {
    content: String,
    pub page_entries: &'static str,
    /// From the places given here to PDF's own.
    pub matrix: &'static str,
}

/// By Helvetica's widths for what labels hold, and roughly for the rest.
pub fn width_of(text: &str) -> f64 {
    let width = |character| match character {
        '.' | ',' | ' ' => 0.278,
        '-' => 0.333,
        'k' | 'z' => 0.5,
        'M' => 0.833,
        'H' => 0.722,
        _ => 0.556,
    };
    SIZE * text.chars().map(width).sum::<f64>()
}

pub fn path(points: &[Point]) -> String {
    let step = |(index, point): (usize, &Point)| {
        format!("{:.3} {:.3} {} ", point.x, point.y, ["l", "m"][usize::from(index == 0)])
    };
    points.iter().enumerate().map(step).collect()
}

impl Sheet {
    pub fn new() -> Self {
        Self { content: String::new(), page_entries: "/MediaBox [0 0 600 800]", matrix: "1 0 0 -1 0 800" }
    }

    pub fn paint(&mut self, pen: &str, operators: &str) {
        self.content += &format!("q {pen} {operators} Q\n");
    }

    pub fn stroke(&mut self, pen: &str, points: &[Point]) {
        self.paint(pen, &format!("{} S", path(points)));
    }

    pub fn line(&mut self, pen: &str, from: (f64, f64), to: (f64, f64)) {
        self.stroke(pen, &[from.into(), to.into()]);
    }

    pub fn fill(&mut self, pen: &str, area: Rect) {
        self.paint(pen, &format!("{} {} {} {} re f", area.x0, area.y0, area.width(), area.height()));
    }

    /// `y` is at half the height of a digit.
    pub fn text(&mut self, x: f64, y: f64, text: &str) {
        self.styled_text(BLACK, (x, y + 0.36 * SIZE), 0.0, text);
    }

    pub fn centred(&mut self, x: f64, y: f64, text: &str) {
        self.text(x - width_of(text) / 2.0, y, text);
    }

    /// Turned anticlockwise about its start. What follows a `^` is raised.
    pub fn styled_text(&mut self, pen: &str, start: (f64, f64), degrees: f64, text: &str) {
        let [a, b, c, d, x, y] =
            (Affine::translate(start) * Affine::rotate(-degrees.to_radians()) * Affine::FLIP_Y).as_coeffs();
        let hex = |text: &str| -> String { text.chars().map(|c| format!("{:02x}", c as u8)).collect() };
        let (base, raised) = text.split_once('^').unwrap_or((text, ""));
        let parts: Vec<String> = base.split('Ω').map(|part| format!("/F {SIZE} Tf <{}> Tj", hex(part))).collect();
        let shown = parts.join(&format!(" /S {SIZE} Tf (W) Tj ")) + &format!(" /F 5 Tf 3 Ts <{}> Tj", hex(raised));
        self.paint(pen, &format!("BT {a:.4} {b:.4} {c:.4} {d:.4} {x:.3} {y:.3} Tm {shown} ET"));
    }

    pub fn legend(&mut self, x: f64, y: f64, entries: &[(&str, &str)]) {
        for (index, (pen, words)) in entries.iter().enumerate() {
            let y = y + 10.0 * index as f64;
            self.line(pen, (x, y), (x + 18.0, y));
            self.text(x + 22.0, y, words);
        }
    }

    fn bytes(&self) -> Vec<u8> {
        let content = format!("{} cm\n{}", self.matrix, self.content);
        let fonts = "<< /F 5 0 R /S << /Type /Font /Subtype /Type1 /BaseFont /Symbol >> >>";
        let objects = [
            "<< /Type /Catalog /Pages 2 0 R >>".to_owned(),
            "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".to_owned(),
            format!(
                "<< /Type /Page /Parent 2 0 R {} /Contents 4 0 R /Resources << /Font {fonts} >> >>",
                self.page_entries
            ),
            format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()),
            "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>".to_owned(),
        ];
        let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), "xref\n0 6\n0000000000 65535 f \n".to_owned());
        for (index, object) in objects.iter().enumerate() {
            table += &format!("{:010} 00000 n \n", file.len());
            file += &format!("{} 0 obj\n{object}\nendobj\n", index + 1);
        }
        format!("{file}{table}trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n{}\n%%EOF", file.len()).into_bytes()
    }

    pub fn drawing(&self) -> Drawing {
        let pdf = Pdf::new(self.bytes()).unwrap();
        collect(&pdf.pages()[0])
    }

    pub fn find(&self) -> Page {
        find_in(&self.drawing())
    }
}
