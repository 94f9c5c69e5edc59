//! A pure term as a Haskell program.

/// `u` stands before each head, so no type constrains another. It costs nothing at run time, and
/// GHC still sees how many arguments each λ and each call has.
const PRELUDE: &str = r#"{-# LANGUAGE BlockArguments #-}
import Unsafe.Coerce (unsafeCoerce)
u :: a -> b
u = unsafeCoerce
showBool b = if b then "T" else "F"
showNumeral n = show (n (+ (1 :: Int)) (0 :: Int) :: Int)
"#;

/// It prints the value, which is a boolean or else a numeral. `pure` is in ASCII.
pub fn program(pure: &str, is_boolean: bool) -> String {
    let spaced = ["(", ")", "\\", "."]
        .iter()
        .fold(pure.to_owned(), |text, sign| text.replace(sign, &format!(" {sign} ")));
    let translated = |token| match token {
        "(" | "if" | "then" | "else" => format!(" {token} u"),
        ")" | "\\" => format!(" {token}"),
        "." => " -> u".to_owned(),
        "T" => " True".to_owned(),
        "F" => " False".to_owned(),
        variable => format!(" v{variable}"),
    };
    let term: String = spaced.split_whitespace().map(translated).collect();
    let show = if is_boolean { "showBool" } else { "showNumeral" };
    format!("{PRELUDE}main = putStrLn ({show} (u{term}))\n")
}
