//! Names for the files that are downloaded.

/// Enough to recognise a title by, and well within any file system's limit.
const MAX_WORDS: usize = 10;
const MAX_CHARACTERS: usize = 80;

/// A title as the start of a file's name.
pub fn file_stem(title: &str) -> String {
    let words = title.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.take(MAX_WORDS).collect();
    if words.is_empty() {
        return "filterfit".into();
    }
    words.join("-").to_lowercase().chars().take(MAX_CHARACTERS).collect()
}
