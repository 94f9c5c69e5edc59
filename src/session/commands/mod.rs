//! The table of commands. Parsing, `:help`, completion and the manual's test all read it.

mod abbreviations;

pub use abbreviations::{find, named};

use super::{Answer, Call, Reply, Session};
use crate::calculus::reduction::Reduction;
use crate::prove::Move;

pub struct Command {
    pub name: &'static str,
    pub arguments: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    /// The page of `:help` that lists it.
    pub topic: &'static str,
    pub takes: Takes,
    pub(super) role: Role,
    pub(super) run: fn(&mut Session, Call) -> Answer,
}

/// What a command's arguments are, as far as the prompt cares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// Which may go on over several lines.
    Term,
    Item,
    Path,
    Words,
}

/// What a command is for, which decides whether `import` and `dlal check` run it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Defines,
    Checks,
    Shows,
    /// Opens an explorer that defines nothing.
    Opens,
    /// Moves in an explorer, which may be a proof.
    Moves,
}

impl Command {
    pub fn writes(&self) -> bool {
        matches!(self.name, "save" | "export" | "record" | "edit")
    }

    pub fn only_shows(&self) -> bool {
        self.role == Role::Shows
    }

    /// Whether it works on an explorer that is open already.
    pub fn is_move(&self) -> bool {
        let opens = self.role == Role::Opens || self.name == "prove";
        self.role == Role::Moves
            || !opens && matches!(self.topic, "stepping" | "proving" | "explorers")
    }

    /// Whether its last argument is a number, which is 1 if it is left out.
    pub fn counts_from_one(&self) -> bool {
        ["[N]", "[K]", "K…"].iter().any(|it| self.arguments.ends_with(it))
    }

    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

macro_rules! commands {
    ($($topic:literal { $($name:literal $arguments:literal $takes:ident $role:ident $run:expr, $summary:literal, $example:literal;)* })*) => {
        &[$($(Command {
            name: $name,
            arguments: $arguments,
            summary: $summary,
            example: $example,
            topic: $topic,
            takes: Takes::$takes,
            role: Role::$role,
            run: $run,
        },)*)*]
    };
}

pub const COMMANDS: &[Command] = commands! {
    "types" {
        "type" "t" Term Checks Session::type_of,
            "the type of a term, its depth, and what fits each hole", r":type \f x. f (f x)";
        "check" "t : A" Term Checks Session::check,
            "whether a judgement holds", r":check \x. x : a => $a";
        "explain" "t" Term Shows Session::explain,
            "the boxes of a term and each subterm's type, or where its levels clash", r":explain \n. add n n";
        "coerce" "t" Term Checks Session::coerce,
            "places the coercions that a term needs to have a type", r":coerce \n. mult n n";
        "strat" "t" Term Shows Session::strat,
            "the stratified pure term", ":strat 2 not T";
        "vect" "[d=K] t" Term Shows Session::vect,
            "vect_d: the λ at each depth, and the ifs", ":vect 2 not T";
        "systemf" "t" Term Shows Session::system_f,
            "the term and its type in System F", ":systemf not";
        "derive" "[t]" Term Opens Session::derive,
            "opens the derivation of a term, or of the one being stepped or proved", ":derive succ";
        "normalize" "" Words Moves Session::normalize,
            "makes the derivation ∀§-normal", ":normalize";
    }
    "terms" {
        "eval" "t" Term Shows Session::eval,
            "the normal form of any term, typed or not", r":eval (\x y. x) y";
        "let" "name = t" Term Defines Session::name_untyped,
            "names a term without typing it", r":let omega = \x. x x";
        "expand" "t" Term Shows Session::expand,
            "the pure term: no names, literals or sugar", ":expand succ 2";
        "size" "t" Term Shows Session::size,
            "|t| and r, of the pure term", ":size 2 not T";
        "no" "x t" Term Shows Session::no,
            "no(x, t), the occurrences of a variable", ":no x if x then x else x y";
        "spine" "t" Term Shows Session::spine,
            "the canonical composition", ":spine f (g x) y";
        "reducts" "t" Term Shows Session::reducts,
            "every β, δ and δ̄ reduct", ":reducts if not T then x else y";
    }
    "stepping" {
        "step" "t" Term Opens Session::step,
            "opens the stepper on any term", ":step 2 not T";
        "beta" "[K]" Words Moves |it, call| it.reduce(Reduction::Beta, call),
            "takes the Kth β redex", ":beta 1";
        "delta" "[K]" Words Moves |it, call| it.reduce(Reduction::Delta, call),
            "takes the Kth δ redex", ":delta";
        "deltabar" "cond|then|else [K]" Words Moves Session::delta_bar,
            "keeps one part of the Kth `if` with a closed condition", ":deltabar then";
        "redexes" "" Words Shows Session::redexes,
            "lists the redexes", ":redexes";
    }
    "soundness" {
        "decide" "t" Term Shows Session::decide,
            "the verdict of K_B on a program", ":decide even 3";
        "machine" "t" Term Opens Session::open_machine,
            "opens K_B on a program", ":machine not T";
        "transform" "t" Term Opens Session::transform,
            "opens the tree T(M), with its measure", ":transform 2 not T";
        "bound" "t" Term Shows Session::bound,
            "the soundness theorem on a program: measured, and promised", ":bound 2 not T";
    }
    "proving" {
        "prove" "[t :] A" Term Defines Session::prove,
            "opens a goal", ":prove a * b -o b * a";
        "rules" "" Words Shows Session::rules,
            "lists the rules that apply to the goal", ":rules";
        "rule" "NAME [ARGS]" Words Defines |it, call| it.play(Move::Rule, call),
            "applies a rule backwards", ":rule -o i p";
        "intro" "[x…]" Words Defines |it, call| it.play(Move::Intro, call),
            "binds variables, opening ∀ and § on the way", ":intro f x";
        "apply" "t" Term Defines |it, call| it.play(Move::Apply, call),
            "applies a function, and opens a goal for each argument", ":apply succ";
        "exact" "t" Term Defines |it, call| it.play(Move::Exact, call),
            "closes the goal with a term", ":exact succ n";
        "refine" "t" Term Defines |it, call| it.play(Move::Refine, call),
            "gives a term with holes, and opens a goal for each", ":refine ?l * ?r";
        "auto" "" Words Defines |it, call| it.play(Move::Auto, call),
            "closes the goal by inference, or by a bounded search", ":auto";
        "goals" "" Words Shows Session::goals,
            "shows the goals", ":goals";
        "goal" "K" Words Defines Session::goal,
            "turns to the Kth goal", ":goal 2";
        "qed" "[NAME]" Words Defines Session::qed,
            "has the kernel check the proof, and defines NAME with it", ":qed flip";
    }
    "explorers" {
        "next" "[N]" Words Moves Session::next,
            "goes on; so does an empty line", ":next 3";
        "back" "[N]" Words Moves Session::back,
            "takes moves back", ":back";
        "run" "" Words Moves Session::run,
            "goes on to the end", ":run";
        "go" "K…" Words Moves Session::go,
            "goes to the Kth successor, son or premise", ":go 1";
        "up" "[N]" Words Moves Session::up,
            "goes toward the root", ":up";
        "show" "" Words Shows Session::show,
            "shows the present state; in a proof, the derivation so far", ":show";
        "history" "" Words Shows Session::history,
            "lists the moves that led here", ":history";
        "branches" "" Words Shows Session::branches,
            "lists the ways that were tried", ":branches";
        "switch" "K" Words Moves Session::switch,
            "goes to the tip of a branch", ":switch 1";
        "export" "[force=yes] [whole=yes] [lemmas=yes] [here=yes] [FORMAT] [FILE]" Path Shows Session::export,
            "writes what is explored as text, latex, svg, dot, html, json or coq", ":export text";
        "done" "" Words Moves Session::done,
            "leaves the explorer", ":done";
    }
    "files" {
        "load" "[clock=P] [start=S] [accept=S] [blank=C] FILE" Path Defines Session::load,
            "runs a source file, or compiles a formula or a Turing machine", ":load mine.dlal";
        "reload" "" Words Defines Session::reload,
            "loads the last file again", ":reload";
        "edit" "[FILE]" Path Shows Session::edit,
            "opens a file, by default the last one, in $EDITOR, and then loads it", ":edit mine.dlal";
        "import" "MODULE|FILE" Path Defines Session::import,
            "adds the definitions of a prelude module or a file, as `import` does", ":import arith";
        "save" "[force=yes] FILE" Path Shows Session::save,
            "writes the definitions as source", ":save mine.dlal";
        "record" "[force=yes] FILE|off" Path Shows Session::record,
            "writes the session as a transcript, as it happens", ":record mine.transcript";
    }
    "session" {
        "env" "" Words Shows Session::environment,
            "lists what is defined", ":env";
        "browse" "[MODULE]" Words Shows Session::browse,
            "lists the names of a prelude module, or your own, with their types", ":browse list";
        "info" "NAME" Words Shows Session::info,
            "the type, comment and source of a name, or what a built-in word means", ":info mult";
        "undo" "[N]" Words Defines Session::undo,
            "takes back the last change to the definitions", ":undo";
        "redo" "[N]" Words Defines Session::redo,
            "makes it again", ":redo";
        "checkpoint" "NAME" Words Defines Session::checkpoint,
            "names the present definitions", ":checkpoint start";
        "restore" "NAME" Words Defines Session::restore,
            "returns to a checkpoint", ":restore start";
        "diff" "NAME" Words Shows Session::diff,
            "what has changed since a checkpoint", ":diff start";
        "set" "[KEY VALUE]" Words Checks Session::set,
            "lists or changes the settings and limits", ":set strategy level";
        "time" "ITEM" Item Defines Session::time,
            "runs an item, and says how long it took", ":time mult 100 100";
        "help" "[TOPIC]" Words Shows Session::help,
            "explains a topic, a command, a rule or a kind of error", ":help levels";
        "tutorial" "[PAGE]" Words Shows Session::tutorial,
            "shows the next page of a guided tour", ":tutorial";
        "quit" "" Words Defines |_, call| call.end().map(|()| Reply::Quit {}),
            "ends the session; so does Ctrl-D", ":quit";
    }
};
