//! Text inside XML, SVG and HTML.

/// `text`, safe between tags and in attributes.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if matches!(character, '&' | '<' | '>' | '"' | '\'' | '\n' | '\t') {
            safe.push_str(&format!("&#{};", u32::from(character)));
        } else if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            // XML cannot hold most of these at all, so they are shown as escapes.
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}
