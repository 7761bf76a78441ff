//! Decimal literals, held exactly.

use std::fmt;
use std::ops::Neg;
use std::str::FromStr;

/// Significant digits kept. Later ones are dropped, which cannot change how a coordinate rounds.
const MAX_DIGITS: u32 = 38;

/// A literal other than 0 lies between ten to the minus this and ten to this.
const MAX_MAGNITUDE: i64 = 100;

/// `mantissa × 10^exponent`, with no trailing zero in the mantissa, so equal values are `==`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(Rust, packed(4))] // The alignment of an `i128` would add a third to every expression.
pub struct Decimal {
    mantissa: i128,
    exponent: i32,
}

impl Decimal {
    /// The signed digits: at most 38.
    pub fn mantissa(self) -> i128 {
        self.mantissa
    }

    /// The power of ten, between -140 and 100.
    pub fn exponent(self) -> i32 {
        self.exponent
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

/// Why a text is not a [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalError {
    /// It is not written like `12`, `-1.5`, `.5` or `1e3`.
    Malformed,
    /// It is 10¹⁰⁰ or more.
    TooLarge,
    /// It is not 0, yet less than 10⁻¹⁰⁰.
    TooSmall,
}

impl fmt::Display for DecimalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Malformed => "not a number",
            Self::TooLarge => "too large",
            Self::TooSmall => "too close to zero",
        })
    }
}

impl std::error::Error for DecimalError {}

impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let (sign, text) = split_sign(text);
        let (digits, power) = match text.bytes().position(|byte| matches!(byte, b'e' | b'E')) {
            Some(at) => (&text[..at], parse_power(&text[at + 1..])?),
            None => (text, 0),
        };
        let (mantissa, shift) = parse_digits(digits)?;
        if mantissa == 0 {
            return Ok(Self::default());
        }
        let exponent = power + shift;
        match exponent + i64::from(mantissa.ilog10()) {
            MAX_MAGNITUDE.. => Err(DecimalError::TooLarge),
            magnitude if magnitude < -MAX_MAGNITUDE => Err(DecimalError::TooSmall),
            _ => Ok(Self { mantissa: i128::from(sign) * mantissa, exponent: exponent as i32 }),
        }
    }
}

fn split_sign(text: &str) -> (i64, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The number after the `e`, capped far beyond the length of any text.
fn parse_power(text: &str) -> Result<i64, DecimalError> {
    let (sign, digits) = split_sign(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(DecimalError::Malformed);
    }
    let push = |power: i64, digit: u8| (power * 10 + i64::from(digit - b'0')).min(1 << 50);
    Ok(sign * digits.bytes().fold(0, push))
}

/// Digits with at most one point, as a mantissa without trailing zeros and its power of ten.
fn parse_digits(text: &str) -> Result<(i128, i64), DecimalError> {
    let point = text.bytes().position(|byte| byte == b'.');
    let (whole, fraction) = point.map_or((text, ""), |at| (&text[..at], &text[at + 1..]));
    if whole.is_empty() && fraction.is_empty() {
        return Err(DecimalError::Malformed);
    }
    let (mut digits, mut significant) = (0_i128, 0);
    let (mut place, mut trimmed) = (whole.len() as i64, (0, 0));
    for digit in whole.bytes().chain(fraction.bytes()) {
        if !digit.is_ascii_digit() {
            return Err(DecimalError::Malformed);
        }
        if significant < MAX_DIGITS {
            digits = digits * 10 + i128::from(digit - b'0');
            significant += u32::from(digits != 0);
            place -= 1;
            if digit != b'0' {
                trimmed = (digits, place);
            }
        }
    }
    Ok(trimmed)
}

/// Writes every digit and no exponent.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.mantissa() < 0 { "-" } else { "" };
        let digits = self.mantissa().unsigned_abs();
        let places = self.exponent().unsigned_abs() as usize;
        if self.exponent() >= 0 {
            return write!(f, "{sign}{digits}{}", "0".repeat(places));
        }
        let padded = format!("{digits:0width$}", width = places + 1);
        let (whole, fraction) = padded.split_at(padded.len() - places);
        write!(f, "{sign}{whole}.{fraction}")
    }
}
