/// What a filter costs, and where to find it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Offer {
    pub price: Option<f64>,
    /// Whatever was written beside the price.
    pub currency: String,
    pub link: String,
}

impl Offer {
    /// A link of any other scheme is shown as text, never followed.
    pub fn web_link(&self) -> Option<&str> {
        let (scheme, _) = self.link.split_once("://")?;
        (scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")).then_some(&self.link)
    }
}
