//! The table of commands. Parsing, `:help`, completion and the manual's test all read it.

use super::{Argument, Command, Effect, Needs, Role};
use crate::calculus::reduction::Reduction;
use crate::prove::Move;
use crate::session::{Reply, Session};

macro_rules! optional {
    () => {
        None
    };
    ($value:expr) => {
        Some($value)
    };
}

/// A row has the fields of a [`Command`]. `in` gives what it needs, and `+` its effect.
macro_rules! commands {
    ($($topic:literal {$(
        $name:literal $arguments:literal $argument:ident
        $role:ident $(in $needs:ident)? $(+ $effect:ident)? => $run:expr,
        $summary:literal, $example:literal;
    )*})*) => {
        &[$($(Command {
            name: $name,
            arguments: $arguments,
            summary: $summary,
            example: $example,
            topic: $topic,
            argument: Argument::$argument,
            role: Role::$role,
            needs: optional!($(Needs::$needs)?),
            effect: optional!($(Effect::$effect)?),
            run: $run,
        },)*)*]
    };
}

pub const COMMANDS: &[Command] = commands! {
    "types" {
        "type" "t" Judgement Checks => Session::type_of,
            "the type of a term, its depth, and what fits each hole", r":type \f x. f (f x)";
        "check" "t : A" Judgement Checks => Session::check,
            "whether a judgement holds", r":check \x. x : a => $a";
        "explain" "t" Judgement Shows => Session::explain,
            "the boxes of a term and each subterm's type, or where its levels clash", r":explain \n. add n n";
        "coerce" "t" Coerced Checks => Session::coerce,
            "places the coercions that a term needs to have a type", r":coerce \n. mult n n";
        "strat" "t" Judgement Shows => Session::strat,
            "the stratified pure term", ":strat 2 not T";
        "vect" "[d=K] t" Judgement Shows => Session::vect,
            "vect_d: the λ at each depth, and the ifs", ":vect 2 not T";
        "systemf" "t" Judgement Shows => Session::system_f,
            "the term and its type in System F", ":systemf not";
        "derive" "[t]" Judgement Opens => Session::derive,
            "opens the derivation of a term, or of the one being stepped or proved", ":derive succ";
        "normalize" "" Words Moves in Explorer => Session::normalize,
            "makes the derivation ∀§-normal", ":normalize";
    }
    "terms" {
        "eval" "t" Judgement Shows => Session::eval,
            "the normal form of any term, typed or not", r":eval (\x y. x) y";
        "let" "name = t" Definition Defines => Session::name_untyped,
            "names a term without typing it", r":let omega = \x. x x";
        "expand" "t" Judgement Shows => Session::expand,
            "the pure term: no names, literals or sugar", ":expand succ 2";
        "size" "t" Judgement Shows => Session::size,
            "|t| and r, of the pure term", ":size 2 not T";
        "no" "x t" Judgement Shows => Session::no,
            "no(x, t), the occurrences of a variable", ":no x if x then x else x y";
        "spine" "t" Judgement Shows => Session::spine,
            "the canonical composition", ":spine f (g x) y";
        "reducts" "t" Judgement Shows => Session::reducts,
            "every β, δ and δ̄ reduct", ":reducts if not T then x else y";
    }
    "stepping" {
        "step" "t" Judgement Opens => Session::step,
            "opens the stepper on any term", ":step 2 not T";
        "beta" "[K]" Count Moves in Explorer => |it, call| it.reduce(Reduction::Beta, call),
            "takes the Kth β redex", ":beta 1";
        "delta" "[K]" Count Moves in Explorer => |it, call| it.reduce(Reduction::Delta, call),
            "takes the Kth δ redex", ":delta";
        "deltabar" "cond|then|else [K]" PartAndCount Moves in Explorer => Session::delta_bar,
            "keeps one part of the Kth `if` with a closed condition", ":deltabar then";
        "redexes" "" Words Shows in Explorer => Session::redexes,
            "lists the redexes", ":redexes";
    }
    "soundness" {
        "decide" "t" Judgement Shows => Session::decide,
            "the verdict of K_B on a program", ":decide even 3";
        "machine" "t" Judgement Opens => Session::open_machine,
            "opens K_B on a program", ":machine not T";
        "transform" "t" Judgement Opens => Session::transform,
            "opens the tree T(M), with its measure", ":transform 2 not T";
        "bound" "t" Judgement Shows => Session::bound,
            "the soundness theorem on a program: measured, and promised", ":bound 2 not T";
    }
    "complexity" {
        "class" "t" Judgement Shows => Session::class,
            "whether a term is known to be in P, or else what its `if`s have to share", ":class all_words";
        "cost" "[to=N] t" Judgement Shows => Session::cost,
            "the steps, space and time of a function at growing sizes, with a fit", ":cost to=8 even";
    }
    "proving" {
        "prove" "[t :] A" Claim Defines + StartsProof => Session::prove,
            "opens a goal", ":prove a * b -o b * a";
        "rules" "" Words Shows in Proof => Session::rules,
            "lists the rules that apply to the goal", ":rules";
        "rule" "NAME [ARGS]" Rule Defines in Proof => |it, call| it.play(Move::Rule, call),
            "applies a rule backwards", ":rule -o i p";
        "intro" "[x…]" Words Defines in Proof => |it, call| it.play(Move::Intro, call),
            "binds variables, opening ∀ and § on the way", ":intro f x";
        "apply" "t" Judgement Defines in Proof => |it, call| it.play(Move::Apply, call),
            "applies a function, and opens a goal for each argument", ":apply succ";
        "exact" "t" Judgement Defines in Proof => |it, call| it.play(Move::Exact, call),
            "closes the goal with a term", ":exact succ n";
        "refine" "t" Judgement Defines in Proof => |it, call| it.play(Move::Refine, call),
            "gives a term with holes, and opens a goal for each", ":refine ?l * ?r";
        "auto" "" Words Defines in Proof => |it, call| it.play(Move::Auto, call),
            "closes the goal by inference, or by a bounded search", ":auto";
        "goals" "" Words Shows in Proof => Session::goals,
            "shows each goal with its context", ":goals";
        "goal" "K" Words Defines in Proof => Session::goal,
            "turns to the Kth goal", ":goal 2";
        "qed" "[NAME]" NewName Defines in Proof + EndsProof => Session::qed,
            "has the kernel check the proof, and defines NAME with it", ":qed flip";
    }
    "exercises" {
        "assert" "t [= u | ~> u…]" Assertion Checks => Session::assert,
            "that t is T, has the normal form of u, or gives u in one step", ":assert add 2 2 = 4";
        "fails" "[KIND] ITEM" Trial Checks => Session::fails,
            "that an item fails, with that kind of error; it changes nothing", r":fails levels :type \n. mult n n";
    }
    "explorers" {
        "next" "[N]" Count Moves in Explorer => Session::next,
            "goes on; so does an empty line", ":next 3";
        "back" "[N]" Count Moves in Explorer => Session::back,
            "takes moves back", ":back";
        "run" "" Words Moves in Explorer => Session::run,
            "goes on to the end", ":run";
        "go" "K…" Count Moves in Explorer => Session::go,
            "goes to the Kth successor, son or premise", ":go 1";
        "up" "[N]" Count Moves in Explorer => Session::up,
            "goes toward the root", ":up";
        "show" "" Words Shows in Explorer => Session::show,
            "shows the present state; in a proof, the derivation so far", ":show";
        "history" "" Words Shows in Explorer => Session::history,
            "lists the moves that led here", ":history";
        "branches" "" Words Shows in Explorer => Session::branches,
            "lists the ways that were tried", ":branches";
        "switch" "K" Words Moves in Explorer => Session::switch,
            "goes to the tip of a branch", ":switch 1";
        "export" "[force=yes] [whole=yes] [lemmas=yes] [here=yes] [path=yes] [fragment=yes] [FORMAT] [FILE]" FormatAndPath Shows in Explorer + WritesFile => Session::export,
            "writes what is explored as text, latex, svg, dot, html, json or coq", ":export text";
        "done" "" Words Moves in Explorer + Leaves => Session::done,
            "leaves the explorer", ":done";
    }
    "files" {
        "load" "[partial=yes] [clock=P] [start=S] [accept=S] [blank=C] FILE" Path Defines => Session::load,
            "runs a source file, or compiles a formula or a Turing machine", ":load mine.dlal";
        "reload" "" Words Defines => Session::reload,
            "loads the last file again", ":reload";
        "edit" "[FILE]" Path Shows + WritesFile => Session::edit,
            "opens a file, by default the last one, in $EDITOR, and then loads it", ":edit mine.dlal";
        "import" "MODULE|FILE" ModuleOrPath Defines => Session::import,
            "adds the definitions of a prelude module or a file, as `import` does", ":import arith";
        "save" "[force=yes] FILE" Path Shows + WritesFile => Session::save,
            "writes the definitions as source", ":save mine.dlal";
        "record" "[force=yes] FILE|off" Path Shows + WritesFile => Session::record,
            "writes the session as a transcript, as it happens", ":record mine.transcript";
    }
    "session" {
        "env" "" Words Shows => Session::environment,
            "lists what is defined", ":env";
        "browse" "[MODULE]" Module Shows => Session::browse,
            "lists the names of a prelude module, or your own, with their types", ":browse list";
        "info" "NAME" KnownName Shows => Session::info,
            "the type, comment and source of a name, or what a built-in word means", ":info mult";
        "undo" "[N]" Count Defines + Travels => Session::undo,
            "takes back the last change to the definitions", ":undo";
        "redo" "[N]" Count Defines + Travels => Session::redo,
            "makes it again", ":redo";
        "checkpoint" "NAME" Words Defines => Session::checkpoint,
            "names the present definitions", ":checkpoint start";
        "restore" "NAME" Checkpoint Defines => Session::restore,
            "returns to a checkpoint", ":restore start";
        "diff" "NAME" Checkpoint Shows => Session::diff,
            "what has changed since a checkpoint", ":diff start";
        "set" "[KEY VALUE]" Setting Checks + Steers => Session::set,
            "lists or changes the settings and limits", ":set strategy level";
        "time" "ITEM" Item Defines => Session::time,
            "runs an item, and says how long it took", ":time mult 100 100";
        "help" "[TOPIC]" Topic Shows => Session::help,
            "explains a topic, a command, a rule, a kind of error or a word such as `door`", ":help levels";
        "tutorial" "[PAGE]" Words Shows + Teaches => Session::tutorial,
            "shows the next page of a guided tour", ":tutorial";
        "quit" "" Words Defines + Steers => |_, call| call.end().map(|()| Reply::Quit {}),
            "ends the session; so does Ctrl-D", ":quit";
    }
};
