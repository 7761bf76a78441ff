//! Exact arithmetic on the numbers of a file.

use std::fmt;

use domc_geometry::{STEPS_PER_UNIT, in_units};
use domc_syntax::closed::Operator;
use domc_syntax::{Decimal, ast};
use num_bigint::BigInt;
use num_rational::{BigRational, Ratio};
use num_traits::{ToPrimitive, Zero};

const GRID_PLACES: i32 = STEPS_PER_UNIT.ilog10() as i32;

/// The longest numerator or denominator. Without a limit, forty `let`s that each square the one
/// before would fill the memory.
const MOST_BITS: u64 = 1024;

/// A rational number. It displays exactly if it lies on the grid, and as the nearest `f64` if not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(Steps);

/// A count of grid steps.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Steps {
    Whole(i64),
    /// Only what `Whole` cannot hold.
    Other(Box<BigRational>),
}

/// Why an operation has no result.
pub(crate) enum ArithmeticError {
    DivisionByZero,
    Overflow,
}

impl Number {
    pub(crate) const ZERO: Self = Self::from_steps(0);

    /// This many grid steps.
    pub const fn from_steps(steps: i64) -> Self {
        Self(Steps::Whole(steps))
    }

    /// The nearest count of grid steps, with halves going away from zero, if it fits.
    pub fn to_steps(&self) -> Option<i64> {
        match &self.0 {
            Steps::Whole(steps) => Some(*steps),
            Steps::Other(steps) => steps.round().to_i64(),
        }
    }

    /// The nearest `f64`.
    pub(crate) fn to_f64(&self) -> f64 {
        let (steps, divisor) = self.ratio().into_raw();
        BigRational::new_raw(steps, divisor * STEPS_PER_UNIT).to_f64().unwrap_or(f64::NAN)
    }

    /// How far it is from the grid, in steps.
    pub(crate) fn rounding_error(&self) -> f64 {
        match &self.0 {
            Steps::Whole(_) => 0.0,
            Steps::Other(steps) => {
                let part = steps.fract().to_f64().map_or(0.0, f64::abs);
                part.min(1.0 - part)
            }
        }
    }

    /// What an operation on it costs beyond the usual: the bits by which it is unusually long.
    pub(crate) fn effort(&self) -> u64 {
        match &self.0 {
            Steps::Whole(_) => 0,
            Steps::Other(steps) => {
                (steps.numer().bits() + steps.denom().bits()).saturating_sub(128)
            }
        }
    }

    /// The value, if it is one of 0, 1, 2, … A larger one than fits gives `usize::MAX`.
    pub(crate) fn to_count(&self) -> Option<usize> {
        let value = self.ratio() / BigInt::from(STEPS_PER_UNIT);
        (value.is_integer() && value >= BigRational::zero())
            .then(|| value.to_usize().unwrap_or(usize::MAX))
    }

    /// An angle in degrees, as 0 to 3 quarter turns and the radians left over.
    pub(crate) fn to_angle(&self) -> (u8, f64) {
        let turns = self.ratio() / BigInt::from(360 * STEPS_PER_UNIT);
        let quarters = (&turns - turns.floor()) * BigInt::from(4);
        let rest = quarters.fract().to_f64().unwrap_or(0.0);
        (quarters.to_integer().to_u8().unwrap_or(0), rest * std::f64::consts::FRAC_PI_2)
    }

    pub(crate) fn apply(
        &self,
        operator: ast::Operator,
        other: &Self,
    ) -> Result<Self, ArithmeticError> {
        if let (Steps::Whole(a), Steps::Whole(b)) = (&self.0, &other.0)
            && let Some(steps) = apply_on_grid(*a, operator.closed(), *b)
        {
            return Ok(Self::from_steps(steps));
        }
        let ((a, b), (c, d)) = (self.ratio().into_raw(), other.ratio().into_raw());
        let steps = match operator.closed() {
            Operator::Add => reduced(a * &d + c * &b, b * d),
            Operator::Subtract => reduced(a * &d - c * &b, b * d),
            Operator::Multiply => reduced(a * c, b * d * STEPS_PER_UNIT),
            Operator::Divide if c.is_zero() => return Err(ArithmeticError::DivisionByZero),
            Operator::Divide => reduced(a * d * STEPS_PER_UNIT, b * c),
        };
        if steps.numer().bits().max(steps.denom().bits()) > MOST_BITS {
            return Err(ArithmeticError::Overflow);
        }
        Ok(Self::from_ratio(steps))
    }

    fn ratio(&self) -> BigRational {
        match &self.0 {
            Steps::Whole(steps) => BigInt::from(*steps).into(),
            Steps::Other(steps) => (**steps).clone(),
        }
    }

    fn from_ratio(steps: BigRational) -> Self {
        let whole = steps.is_integer().then(|| steps.to_i64()).flatten();
        Self(whole.map_or_else(|| Steps::Other(Box::new(steps)), Steps::Whole))
    }
}

/// A fraction in its lowest terms. Most are short, and for those machine words are much faster.
fn reduced(numerator: BigInt, denominator: BigInt) -> BigRational {
    let Some((above, below)) = numerator.to_i64().zip(denominator.to_i64()) else {
        return BigRational::new(numerator, denominator);
    };
    let (above, below) = Ratio::new(i128::from(above), i128::from(below)).into_raw();
    BigRational::new_raw(above.into(), below.into())
}

/// The result in grid steps, if it is a whole number of them that fits.
fn apply_on_grid(a: i64, operator: Operator, b: i64) -> Option<i64> {
    let quotient = |[p, q, divisor]: [i128; 3]| {
        ((p * q).checked_rem(divisor)? == 0).then(|| (p * q / divisor).try_into().ok())?
    };
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => quotient([a, b, STEPS_PER_UNIT].map(i128::from)),
        Operator::Divide => quotient([a, STEPS_PER_UNIT, b].map(i128::from)),
    }
}

impl From<Decimal> for Number {
    fn from(decimal: Decimal) -> Self {
        let (mantissa, power) = (decimal.mantissa(), decimal.exponent() + GRID_PLACES);
        let whole = || {
            let scale = 10_i64.checked_pow(power.try_into().ok()?)?;
            i64::try_from(mantissa).ok()?.checked_mul(scale)
        };
        whole().map(Self::from_steps).unwrap_or_else(|| {
            let scale = BigRational::from(BigInt::from(10)).pow(power);
            Self::from_ratio(scale * BigInt::from(mantissa))
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Steps::Whole(steps) => f.pad(&in_units(steps)),
            Steps::Other(_) => write!(f, "{:?}", self.to_f64()),
        }
    }
}
