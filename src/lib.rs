//! A REPL for DLAL_B.
#![allow(dead_code, unused_imports)]

mod base;
mod calculus;
mod compile;
mod eval;
mod explicit;
mod export;
mod infer;
mod kernel;
mod machine;
mod outline;
mod prove;
mod syntax;
