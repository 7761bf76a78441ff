//! The tree's open enums as closed ones, for the crates that are released together with this one.
//!
//! Other programs must allow for the language to grow, so a `match` of theirs needs a `_` arm. With
//! these types none is needed, and a new variant does not compile until every `match` handles it.

use crate::Decimal;
use crate::ast::{self, Expr, Name, Pair};

/// Declares a closed enum whose variants borrow their fields, and the method that gives it.
macro_rules! closed {
    ($open:path => $name:ident $(<$life:lifetime>)? {
        $($variant:ident $(($($slot:ident: $slot_type:ty),*))? $({$($field:ident: $field_type:ty),*})?,)*
    }) => {
        pub enum $name $(<$life>)? {
            $($variant $(($($slot_type),*))? $({$($field: $field_type),*})?,)*
        }

        impl $open {
            #[doc(hidden)]
            pub fn closed $(<$life>)? (&$($life)? self) -> $name $(<$life>)? {
                match self {
                    $(Self::$variant $(($($slot),*))? $({$($field),*})? => {
                        $name::$variant $(($($slot),*))? $({$($field),*})?
                    })*
                }
            }
        }
    };
}

closed!(ast::ShapeKind => ShapeKind<'a> {
    Polygon(pairs: &'a [Pair]),
    Hull(pairs: &'a [Pair]),
    Rect { from: &'a Pair, to: &'a Pair },
    Regular { sides: &'a Expr, radius: &'a Expr, centre: &'a Pair },
    Circle { radius: &'a Expr, centre: &'a Pair },
    Line { points: &'a [Pair], width: &'a Expr },
});

closed!(ast::TransformKind => TransformKind<'a> {
    Rotate(degrees: &'a Expr),
    Move(by: &'a Pair),
    Repeat(count: &'a Expr, by: &'a Pair),
});

closed!(ast::ExprKind => ExprKind<'a> {
    Number(value: &'a Decimal),
    Name(name: &'a Name),
    Negate(operand: &'a Expr),
    Chain(first: &'a Expr, rest: &'a [(ast::Operator, Expr)]),
});

closed!(ast::Operator => Operator { Add, Subtract, Multiply, Divide, });
closed!(ast::Metric => Metric { Stretch, Length, Hops, });
closed!(ast::Comparison => Comparison { Less, AtMost, AtLeast, Greater, });
closed!(crate::ErrorKind => ErrorKind { Unexpected, DecimalComma, NumberOutOfRange, Limit, });
