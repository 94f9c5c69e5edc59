//! A derivation as one web page, whose subtrees fold without any script.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::medium::Medium;
use super::split::pieces;
use super::{Document, Proof, Step, piece_name};
use crate::base::decode::with_plain_line_ends;
use crate::base::guard;
use crate::draw::notation::columns;
use crate::draw::notation::markup::{self, Tags, escape, formula};

/// Browsers flatten what is nested deeper than 512 elements, and an inference takes two.
const DEEPEST: usize = 100;
/// What is unfolded at first should fit a window of about this many columns and rows.
const WINDOW: (usize, usize) = (150, 60);
/// As in the style sheet, which breaks a longer sequent.
const WIDEST_SEQUENT: f64 = 100.0;
const TAGS: Tags =
    Tags { keyword: ["<b>", "</b>"], arrow: ["<i>", "</i>"], accented: ["<var>", "</var>"] };

struct Page<'a> {
    out: String,
    /// The section of each lemma, by its name.
    lemmas: BTreeMap<&'a str, usize>,
    /// The nodes of this section that start folded, by their positions in preorder.
    folded: BTreeSet<usize>,
    /// Subtrees too deep to be written in place, with their numbers and positions.
    deferred: VecDeque<(usize, usize, &'a Proof)>,
    last_number: usize,
}

impl Document {
    /// One self-contained page. A click or a key on a conclusion folds what stands above it.
    pub fn html(&self) -> String {
        let title = escape(&columns::elide(&self.proof.term, 60, "…"));
        let out = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>Derivation of {title}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
             <h1>Derivation of <code>{title}</code></h1>\n\
             <p>Click a conclusion, or press Enter on it, to fold or unfold its premises.</p>\n",
            with_plain_line_ends(include_str!("page.css"))
        );
        let lemmas = self.lemmas.iter().map(|(name, _)| name.as_str()).zip(1..).collect();
        let (folded, deferred) = Default::default();
        let mut page = Page { out, lemmas, folded, deferred, last_number: 0 };
        for (index, (lemma, proof)) in self.sections().enumerate() {
            if let Some(name) = lemma.map(escape) {
                page.out += &format!("<h2 id=\"lemma-{index}\">Lemma <code>{name}</code></h2>\n");
            }
            page.section(proof);
        }
        page.out + "</body>\n</html>\n"
    }
}

impl<'a> Page<'a> {
    fn section(&mut self, proof: &'a Proof) {
        let window = Medium {
            measure: markup::width,
            gap: 5.0,
            interlocks: false,
            ..Medium::grid(WINDOW.0)
        };
        let cuts = pieces(proof, window, WINDOW.1, &mut 0);
        self.folded = cuts.iter().skip(1).map(|piece| piece.root).collect();
        self.tree(proof, 0);
        while let Some((number, position, proof)) = self.deferred.pop_front() {
            self.out += &format!("<h3 id=\"part-{number}\">where {} is</h3>\n", piece_name(number));
            self.tree(proof, position);
        }
    }

    fn tree(&mut self, proof: &'a Proof, mut position: usize) {
        self.out += "<figure>\n";
        self.node(proof, 0, &mut position);
        self.out += "</figure>\n";
    }

    /// The conclusion comes first, for the keyboard. The style sheet puts it at the bottom.
    fn node(&mut self, proof: &'a Proof, depth: usize, position: &mut usize) {
        guard::tick();
        let sequent = sequent(proof);
        let here = *position;
        *position += 1;
        self.out += "<div class=\"node\">";
        match &proof.step {
            Step::Folded => self.out += &format!("{sequent}<span>⋮</span>"),
            Step::Open { goal } => {
                self.out += &format!(
                    "<div class=\"goal\">{}{sequent}</div>",
                    bar(proof, &format!("goal {goal}"))
                );
            }
            Step::Rule { name, premises } if premises.is_empty() => {
                let mut label = format!("({})", formula(name, &TAGS));
                if let Some(index) = self.lemmas.get(proof.term.as_str()).filter(|_| name == "def")
                {
                    label = format!("<a href=\"#lemma-{index}\">{label}</a>");
                }
                self.out += &format!("<div>{}{sequent}</div>", bar(proof, &label));
            }
            Step::Rule { .. } if depth == DEEPEST => {
                self.last_number += 1;
                let (number, name) = (self.last_number, piece_name(self.last_number));
                self.deferred.push_back((number, here, proof));
                self.out += &format!("{sequent}<a href=\"#part-{number}\">{name}</a>");
                *position = here + size(proof);
            }
            Step::Rule { name, premises } => {
                let open = if depth > 0 && self.folded.contains(&here) { "" } else { " open" };
                let bar = bar(proof, &format!("({})", formula(name, &TAGS)));
                self.out +=
                    &format!("<details{open}><summary>{bar}{sequent}</summary></details>\n");
                self.out += "<div class=\"premises\">";
                premises.iter().for_each(|premise| self.node(premise, depth + 1, position));
                self.out += "</div>";
            }
        }
        self.out += "</div>\n";
    }
}

fn size(proof: &Proof) -> usize {
    guard::tick();
    1 + proof.premises().iter().map(size).sum::<usize>()
}

fn sequent(proof: &Proof) -> String {
    let [context, term, ty] = [&proof.context, &proof.term, &proof.ty].map(|it| formula(it, &TAGS));
    format!(
        "<code><span class=\"context\">{context}</span> ⊢ {term} : \
         <span class=\"type\">{ty}</span></code>"
    )
}

/// A bar spans all of several premises. Under one or none, it is as long as the longer sequent.
fn bar(proof: &Proof, label: &str) -> String {
    let length =
        |it: &Proof| [&it.context, " ⊢ ", &it.term, " : ", &it.ty].map(markup::width).iter().sum();
    let (class, over): (_, f64) = match proof.premises() {
        [] => ("bar", 0.0),
        [only] => ("bar", length(only)),
        _ => ("bar spanning", 0.0),
    };
    let [own, over] = [length(proof), over].map(|it| it.min(WIDEST_SEQUENT));
    format!(
        "<span class=\"{class}\" style=\"--own:{own}ch;--over:{over}ch\">\
         <small>{label}</small></span>"
    )
}
