//! What js-yaml 3 makes of a scalar, and JavaScript then makes of that as a string.

use granit_parser::{ScalarStyle, Tag};

use super::Value;

/// `None` if the tag is not one of YAML's own.
pub fn resolve(typed: &str, style: ScalarStyle, tag: Option<&Tag>) -> Option<Value> {
    let is_text = match tag {
        None => !matches!(style, ScalarStyle::Plain { .. }),
        Some(tag) if tag.original() == "!" => true,
        Some(tag) => tag.core_suffix()? == "str",
    };
    let text = |meant: &str| Value::Text { meant: meant.into(), typed: typed.into() };
    Some(match typed {
        _ if is_text => text(typed),
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "True" | "TRUE" => text("true"),
        "False" | "FALSE" => text("false"),
        "<<" => Value::Merge,
        // Adding 0 turns −0 into 0, as JavaScript prints it.
        _ => number(typed).map_or_else(|| text(typed), |it| text(&(it + 0.0).to_string())),
    })
}

/// Numbers follow YAML 1.1: they may hold `_`, and a leading 0 makes them octal.
fn number(typed: &str) -> Option<f64> {
    let sign = if typed.starts_with('-') { -1.0 } else { 1.0 };
    let unsigned = typed.strip_prefix(['+', '-']).unwrap_or(typed);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') || unsigned.ends_with('_') {
        return None;
    }
    let digits = unsigned.replace('_', "");
    let magnitude = match digits.as_bytes() {
        [b'0', b'b', _, ..] => integer(&digits[2..], 2),
        [b'0', b'x', _, ..] => integer(&digits[2..], 16),
        [b'0', b'0'..=b'9', ..] => integer(&digits, 8),
        _ => digits.parse().ok(),
    };
    magnitude.map(|it| sign * it).filter(|it| it.is_finite())
}

fn integer(digits: &str, radix: u32) -> Option<f64> {
    let append = |sum, c: char| Some(sum * f64::from(radix) + f64::from(c.to_digit(radix)?));
    digits.chars().try_fold(0.0, append)
}

#[cfg(test)]
mod tests {
    use super::super::Node;

    #[test]
    fn a_scalar_means_what_js_yaml_makes_of_it() {
        for (typed, meant) in [
            ("011", "9"),
            ("09", "09"),
            ("0b11", "3"),
            ("0x1F", "31"),
            ("0o7", "0o7"),
            ("1_0", "10"),
            ("1_", "1_"),
            ("+1.0", "1"),
            ("1e3", "1000"),
            ("-0", "0"),
            (".", "."),
            ("TRUE", "true"),
            ("no", "no"),
            ("'01'", "01"),
            ("!!str 01", "01"),
            ("! 01", "01"),
            ("!!int '01'", "1"),
        ] {
            assert_eq!(Node::parse(typed, "").unwrap().text("").unwrap(), meant, "{typed}");
        }
    }
}
