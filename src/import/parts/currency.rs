//! The ways of writing a currency.

/// Each symbol with its other spellings, in upper case.
const SYMBOLS: [(&str, &str); 6] = [
    // Windows-1252 has the euro sign where Latin-1 has a control character.
    ("€", "EUR EURO \u{80}"),
    ("$", "USD US$"),
    ("£", "GBP"),
    ("¥", "￥"),
    ("₹", "INR"),
    ("₩", "KRW"),
];
const CODES: &str = "AUD BRL CAD CHF CNY CZK DKK HKD HUF ILS JPY KR MXN NOK NZD PLN RMB RON SEK SGD TRY TWD ZAR ZŁ";

/// In one spelling for each; `None` for text that is no known currency.
pub fn currency_named(text: &str) -> Option<&'static str> {
    let text = text.trim().to_uppercase();
    let by_symbol = SYMBOLS.iter().find(|(symbol, others)| text == *symbol || others.split(' ').any(|one| one == text));
    by_symbol.map(|(symbol, _)| *symbol).or_else(|| CODES.split(' ').find(|code| *code == text))
}
