//! The choices for putting a project in someone's page, and the snippet that they make.

use super::layout::default_plot_name;
use crate::export::snippet;
use crate::project::Project;

const MAX_INLINE_MB: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmbeddedView {
    Compact,
    Plot,
    Workbench,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmbeddedTheme {
    Light,
    Dark,
    Auto,
}

/// Where the project itself goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Inline,
    File,
    Iframe,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attribute {
    pub name: &'static str,
    pub value: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Embedding {
    pub view: EmbeddedView,
    pub plot: &'static str,
    pub theme: EmbeddedTheme,
    pub delivery: Delivery,
}

impl Default for Embedding {
    fn default() -> Self {
        Self {
            view: EmbeddedView::Compact,
            plot: default_plot_name(),
            theme: EmbeddedTheme::Light,
            delivery: Delivery::Inline,
        }
    }
}

/// Whether a text box can still show it, and a preview read its files again without holding up the page.
pub fn fits_in_snippet(project: &Project) -> bool {
    project.file_bytes() <= MAX_INLINE_MB << 20
}

impl Embedding {
    pub fn for_project(project: &Project) -> Self {
        Self { delivery: if fits_in_snippet(project) { Delivery::Inline } else { Delivery::File }, ..Self::default() }
    }

    /// Those of `<filter-fit>`.
    pub fn attributes(self) -> Vec<Attribute> {
        let view = match self.view {
            EmbeddedView::Compact => "compact",
            EmbeddedView::Plot => "plot",
            EmbeddedView::Workbench => "workbench",
        };
        let theme = match self.theme {
            EmbeddedTheme::Light => "light",
            EmbeddedTheme::Dark => "dark",
            EmbeddedTheme::Auto => "auto",
        };
        let mut attributes = vec![Attribute { name: "view", value: view }, Attribute { name: "theme", value: theme }];
        if self.view == EmbeddedView::Plot {
            attributes.push(Attribute { name: "plot", value: self.plot });
        }
        attributes
    }

    pub fn snippet(self, project: &Project) -> String {
        let attributes = self.attributes().into_iter();
        if self.delivery == Delivery::Iframe {
            let settings: Vec<String> = attributes.map(|Attribute { name, value }| format!("{name}={value}")).collect();
            return snippet::iframe(&settings.join("&amp;"));
        }
        let written: Vec<String> = attributes.map(|Attribute { name, value }| format!("{name}=\"{value}\"")).collect();
        snippet::element(project, &written.join(" "), self.delivery == Delivery::Inline)
    }
}
