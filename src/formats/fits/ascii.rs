//! A FITS table holds only printable ASCII, so ours write other letters as Python's escapes.

pub(crate) fn escaped_for_fits(text: &str) -> String {
    let escaped = text.chars().map(|letter| match u32::from(letter) {
        0x5c => r"\\".into(),
        0x20..=0x7e => letter.to_string(),
        code @ ..=0xffff => format!("\\u{code:04x}"),
        code => format!("\\U{code:08x}"),
    });
    escaped.collect()
}

pub(super) fn unescaped(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let code = |mark: char, digits: usize| {
            let (digits, after) = after.strip_prefix(mark)?.split_at_checked(digits)?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after))
        };
        let backslash = ('\\', after.strip_prefix('\\').unwrap_or(after));
        let (letter, after) = code('u', 4).or(code('U', 8)).unwrap_or(backslash);
        text += before;
        text.push(letter);
        rest = after;
    }
    text + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_comes_back_through_plain_ascii() {
        assert_eq!(escaped_for_fits("τ Cet"), r"\u03c4 Cet");
        for name in ["", "τ Cet", r"a\u03c4\", "🪐\n\0"] {
            let escaped = escaped_for_fits(name);
            assert!(escaped.bytes().all(|byte| (0x20..0x7f).contains(&byte)), "{escaped}");
            assert_eq!(unescaped(&escaped), name);
        }
    }
}
