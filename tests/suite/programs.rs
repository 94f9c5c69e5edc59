//! The programs of `benches/workloads/recursion.dlal`, for the tests and for the benchmark.

pub struct Program<'a> {
    pub name: &'a str,
    pub text: &'a str,
    /// A call and its value. A program that has none is refused.
    pub run: Option<(&'a str, &'a str)>,
}

/// Each is a paragraph after the first, and starts with `-- name: call = value` or `-- name: refused`.
pub fn programs(file: &str) -> impl Iterator<Item = Program<'_>> {
    file.split("\n\n").skip(1).map(|text| {
        let head = text.lines().next().and_then(|it| it.strip_prefix("-- ")?.split_once(": "));
        let (name, run) = head.expect("a program starts with its name");
        Program { name, text, run: run.split_once(" = ") }
    })
}
