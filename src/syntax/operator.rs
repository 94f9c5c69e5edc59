//! The infix operators, and how they group.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Cons,
    Concat,
    Plus,
    Minus,
    Times,
    Quotient,
    Remainder,
}

/// How tightly a form holds together, or a place needs it to. The loosest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// `case` and `iterate`, which take every `|` after them.
    Match,
    /// λ, `if` and `let`, which extend as far right as they can.
    Open,
    Or,
    And,
    Comparison,
    List,
    Sum,
    Product,
    Application,
    Atom,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::Cons => "::",
            Self::Concat => "++",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "×",
            Self::Quotient => "/",
            Self::Remainder => "%",
        }
    }

    pub fn precedence(self) -> Precedence {
        use Operator::*;
        match self {
            Or => Precedence::Or,
            And => Precedence::And,
            Equal | Unequal | Less | AtMost | Greater | AtLeast => Precedence::Comparison,
            Cons | Concat => Precedence::List,
            Plus | Minus => Precedence::Sum,
            Times | Quotient | Remainder => Precedence::Product,
        }
    }

    /// The loosest forms that may stand to its left and to its right without brackets.
    pub fn operands(self) -> [Precedence; 2] {
        use Precedence::*;
        match self.precedence() {
            Or => [And, Or],
            And => [Comparison, And],
            Comparison => [List, List],
            List => [Sum, List],
            Sum => [Sum, Product],
            _ => [Product, Application],
        }
    }

    /// Whether it is short for an `if`. The others are functions.
    pub fn is_conditional(self) -> bool {
        matches!(self, Self::Or | Self::And)
    }

    /// The comparison that says the same of its sides in the other order.
    pub fn mirrored(self) -> Option<Self> {
        Some(match self {
            Self::Equal | Self::Unequal => self,
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            _ => return None,
        })
    }

    pub fn gives_a_numeral(self) -> bool {
        self.precedence() >= Precedence::Sum
    }
}
