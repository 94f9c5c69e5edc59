//! How a program got its type by rule, for those who ask.

use std::rc::Rc;

use serde::Serialize;

use super::data::DataType;
use super::def::Def;
use crate::base::Name;

#[derive(Clone)]
pub struct Construction {
    /// One for each recursion in it.
    pub claims: Vec<Claims>,
    /// What was made for it, beside coercions. Each comes after those that it uses.
    pub types: Vec<Rc<DataType>>,
    /// Each with its job.
    pub helpers: Vec<(Def, &'static str)>,
}

/// The bounds on one recursion, in the sizes of its arguments.
#[derive(Clone, Serialize)]
pub struct Claims {
    /// `loop` for an `iterate`.
    pub function: Name,
    pub parameters: Vec<Name>,
    /// Those two in a few words.
    #[serde(skip)]
    pub subject: String,
    /// What falls, in lexicographic order.
    pub measures: Vec<String>,
    /// The most calls that wait for one another, beside the first.
    pub depth: String,
    /// Of any one argument or result.
    pub size: String,
    /// The number of all calls, where that matters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calls: Option<String>,
}
