//! A pure term as a Haskell program.

/// One type for every term, which costs nothing at run time. `#` is application.
const PRELUDE: &str = r#"{-# LANGUAGE BlockArguments #-}
import Unsafe.Coerce (unsafeCoerce)
newtype U = U (U -> U)
infixl 9 #
U f # x = f x
to :: a -> U
to = unsafeCoerce
from :: U -> a
from = unsafeCoerce
showBool b = if from b then "T" else "F"
showNumeral n = show (from (n # U (\k -> to (from k + 1 :: Int)) # to (0 :: Int)) :: Int)
"#;

/// It prints the value, which is a boolean or else a numeral. `pure` is in ASCII.
pub fn program(pure: &str, is_boolean: bool) -> String {
    let spaced = ["(", ")", "\\", "."]
        .iter()
        .fold(pure.to_owned(), |text, sign| text.replace(sign, &format!(" {sign} ")));
    let (mut term, mut is_binder, mut follows_term) = (String::new(), false, false);
    for token in spaced.split_whitespace() {
        let ends = matches!(token, ")" | "then" | "else");
        if follows_term && !ends {
            term += " #";
        }
        is_binder = token == "\\" || is_binder && token != ".";
        follows_term = !is_binder && !matches!(token, "(" | "." | "if" | "then" | "else");
        term += &match token {
            "\\" | "." => String::new(),
            "if" => " if from $".to_owned(),
            "T" => " to True".to_owned(),
            "F" => " to False".to_owned(),
            _ if ends || token == "(" => format!(" {token}"),
            _ if is_binder => format!(" U \\v{token} ->"),
            _ => format!(" v{token}"),
        };
    }
    let show = if is_boolean { "showBool" } else { "showNumeral" };
    format!("{PRELUDE}main = putStrLn ({show} ({term}))\n")
}
