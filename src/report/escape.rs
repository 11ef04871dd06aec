//! Users' text stays text, whatever document it goes into.

pub fn html(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}

pub fn latex(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // After a line break, LaTeX would take these for its arguments.
            '[' | '*' => escaped.extend(['{', c, '}']),
            '\\' => escaped.push_str(r"\textbackslash{}"),
            '^' => escaped.push_str(r"\textasciicircum{}"),
            '~' => escaped.push_str(r"\textasciitilde{}"),
            '<' => escaped.push_str(r"\textless{}"),
            '>' => escaped.push_str(r"\textgreater{}"),
            '|' => escaped.push_str(r"\textbar{}"),
            '"' => escaped.push_str("{''}"),
            'β' => escaped.push_str(r"$\beta$"),
            'δ' => escaped.push_str(r"$\delta$"),
            'ε' => escaped.push_str(r"$\varepsilon$"),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Replaces the characters that XML forbids and that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_disarmed() {
        assert_eq!(html("<b a=\"1\">&'\u{7}"), "&lt;b a=&quot;1&quot;&gt;&amp;&apos; ");
        assert_eq!(latex(r"[a_1] 5% \x{"), r"{[}a\_1] 5\% \textbackslash{}x\{");
    }
}
