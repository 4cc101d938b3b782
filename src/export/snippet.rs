//! A project inside someone's HTML.

use crate::project::Project;

/// JSON that no "</script>" or "<!--" in a name or a file can break out of.
pub fn script_safe_json(project: &Project) -> String {
    project.to_json().replace('<', "\\u003c")
}

/// `attributes` are the element's own, such as `view="plot"`, and hold no text of the user's.
pub fn element(project: &Project, attributes: &str, is_inline: bool) -> String {
    let element = match is_inline {
        true => format!(
            "<filter-fit {attributes}>\n  <script type=\"application/json\">{}</script>\n</filter-fit>",
            script_safe_json(project)
        ),
        false => format!("<filter-fit {attributes} src=\"project.json\"></filter-fit>"),
    };
    format!("<script src=\"filterfit.js\" defer></script>\n{element}\n")
}

/// For hosts that forbid scripts: an offline copy in a frame.
pub fn iframe(fragment: &str) -> String {
    format!(
        "<iframe src=\"filterfit.html#{fragment}\" title=\"EMI filter calculator\" width=\"100%\" height=\"800\"></iframe>\n"
    )
}
