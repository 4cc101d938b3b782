/// Makes any text safe inside an element or a quoted attribute, in HTML and SVG.
pub fn escape(text: &str) -> String {
    let printable = text.replace(|c: char| c.is_control() && c != '\n', " ");
    printable
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A line drawing in the colour of the text around it.
pub(super) struct Drawing {
    path: String,
    labels: String,
}

impl Drawing {
    pub fn new() -> Self {
        Self { path: String::new(), labels: String::new() }
    }

    /// Moves to a point, and draws on from there in SVG's path language.
    pub fn from(&mut self, x: i32, y: i32, commands: &str) {
        self.path += &format!("M{x} {y}{commands}");
    }

    pub fn label(&mut self, x: i32, y: i32, text: &str) {
        self.labels += &format!(r#"<text x="{x}" y="{y}">{}</text>"#, escape(text));
    }

    pub fn frame(&mut self, x: i32, y: i32, width: i32, height: i32, name: &str) {
        self.from(x, y, &format!("h{width}v{height}h-{width}z"));
        self.label(x + width / 2, y + height / 2 + 4, name);
    }

    pub fn svg(&self, width: i32, height: i32, description: &str) -> String {
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img" aria-label="{}"><path d="{}" fill="none" stroke="currentColor" stroke-width="1.3" stroke-linejoin="round"/><g fill="currentColor" font-size="11" text-anchor="middle">{}</g></svg>"#,
            escape(description),
            self.path,
            self.labels
        )
    }
}
