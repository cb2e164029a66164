//! The many ways in which pasted text spells one character, and what it carries between tokens.

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// A PDF may give this for a line-break hint, or for a minus sign.
pub const SOFT_HYPHEN: char = '\u{ad}';

/// HTML elements that only change the typeface.
const TYPEFACE_TAGS: [&str; 8] = ["i", "b", "em", "strong", "var", "span", "code", "tt"];
const SPACE_ENTITIES: [&str; 6] = ["&nbsp;", "&thinsp;", "&#160;", "&#xA0;", "&#8201;", "&#8203;"];

/// The plain character that a look-alike stands for.
#[inline]
pub fn fold(glyph: char) -> char {
    if glyph.is_ascii() { glyph } else { fold_unicode(glyph) }
}

fn fold_unicode(glyph: char) -> char {
    const ALPHABETS: &[u8; 52] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    let after = |first: char| (u32::from(glyph) - u32::from(first)) as usize;
    match glyph {
        '！'..='～' => char::from(b'!' + after('！') as u8),
        '𝐀'..='𝚣' => char::from(ALPHABETS[after('𝐀') % 52]),
        '𝟎'..='𝟿' => char::from(b'0' + (after('𝟎') % 10) as u8),
        'ℎ' => 'h',
        '𝛂' | '𝛼' | '𝜶' | '𝝰' | '𝞪' => 'α',
        // Cyrillic.
        'а' => 'a',
        'х' => 'x',
        'Х' => 'X',
        '−' | '–' | '‐' | '‑' | '‒' | '﹣' => '-',
        '·' | '⋅' | '∙' | '•' | '×' | '∗' => '*',
        'ˆ' | '˄' | '‸' => '^',
        '⁄' | '∕' | '÷' => '/',
        '⨁' => '⊕',
        '“' | '”' => '"',
        _ => glyph,
    }
}

/// Whether this can be a variable. Raised and lowered letters cannot: 2ⁿ is no product.
pub fn is_letter(glyph: char) -> bool {
    let is_modifier = matches!(glyph, 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᵪ' | 'ᶛ'..='ᶿ' | 'ⁱ' | 'ⁿ' | 'ₐ'..='ₜ');
    glyph.is_alphabetic() && !is_modifier
}

pub fn is_digit(glyph: char) -> bool {
    fold(glyph).is_ascii_digit()
}

pub fn is_superscript(glyph: char) -> bool {
    SUPERSCRIPTS.contains(glyph)
}

pub fn is_subscript(glyph: char) -> bool {
    ('₀'..='₉').contains(&glyph)
}

/// The value of a hexadecimal, raised or lowered digit.
#[inline]
pub fn digit_value(glyph: char) -> Option<u32> {
    fold(glyph).to_digit(16).or_else(|| match is_subscript(glyph) {
        true => Some(u32::from(glyph) - u32::from('₀')),
        false => SUPERSCRIPTS.chars().zip(0..).find(|digit| digit.0 == glyph).map(|digit| digit.1),
    })
}

/// White space, with the invisible marks that pasted text carries.
pub fn is_space(glyph: char) -> bool {
    glyph.is_whitespace()
        || matches!(glyph, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(glyph, '\u{2060}' | '\u{2062}' | '\u{2066}'..='\u{2069}')
}

/// The start of `text`, as far as its characters belong.
#[inline]
pub fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|glyph| !belongs(glyph)).unwrap_or(text.len())]
}

/// `text` from its first token on: after white space, LaTeX's spacing and HTML's typefaces.
pub fn skip_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|glyph| is_space(glyph) || glyph == SOFT_HYPHEN);
        let rest = match text.as_bytes() {
            [b'\\', b',' | b';' | b'!' | b' ' | b'\n' | b'\r', ..] => Some(&text[2..]),
            [b'<', ..] => after_typeface_tag(text),
            [b'&', ..] => SPACE_ENTITIES.iter().find_map(|entity| text.strip_prefix(entity)),
            _ => None,
        };
        let Some(rest) = rest else { return text };
        text = rest;
    }
}

fn after_typeface_tag(text: &str) -> Option<&str> {
    let tag = text[1..].strip_prefix('/').unwrap_or(&text[1..]);
    let name = prefix(tag, |glyph| glyph.is_ascii_alphabetic());
    let is_known = TYPEFACE_TAGS.contains(&name) && tag[name.len()..].starts_with(['>', ' ']);
    is_known.then(|| tag.split_once('>')).flatten().map(|(_, rest)| rest)
}

/// Cuts `text` at each `separator` that is outside all brackets and double quotes. It ends at a
/// closing bracket that has no opening one.
pub fn split_outside_brackets(text: &str, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let (text, mut depth, mut is_quoted) = (rest.take()?, 0usize, false);
        for (index, glyph) in text.char_indices() {
            match fold(glyph) {
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' if depth == 0 => return Some(&text[..index]),
                ')' | ']' | '}' => depth -= 1,
                plain if depth == 0 && is_separator(plain) => {
                    rest = Some(&text[index + glyph.len_utf8()..]);
                    return Some(&text[..index]);
                }
                _ => {}
            }
        }
        Some(text)
    })
}

/// What is between a bracket at the start of `text` and its partner, if that ends the text.
pub fn inside_brackets(text: &str, opening: char, closing: char) -> Option<&str> {
    let rest = text.strip_prefix(opening)?;
    split_outside_brackets(rest, |_| false).next().filter(|&inner| Some(inner) == rest.strip_suffix(closing))
}
