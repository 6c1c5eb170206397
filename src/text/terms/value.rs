//! The values of variables, with exact rational numbers whose arithmetic checks for overflow.

use crate::syntax::Name;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, Signed};
use std::fmt;

/// No numerator or denominator reaches this, so that rounding and negating cannot overflow.
const MAGNITUDE_LIMIT: i128 = 1 << 120;
/// The most digits after the point that a number is printed with.
const MAX_DECIMAL_PLACES: u32 = 36;

/// The value of a variable in one state.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// `TRUE` or `FALSE`.
    Boolean(bool),
    /// An integer or a real.
    Number(Number),
    /// A member of an enumeration.
    Symbol(Name),
}

impl Value {
    /// Reads what `Display` writes.
    pub(in crate::text) fn parse(text: &str) -> Self {
        let unquoted = text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        if let Some(name) = unquoted {
            Self::Symbol(name.into())
        } else if let Some(number) = Number::parse(text) {
            Self::Number(number)
        } else {
            Self::Symbol(text.into())
        }
    }

    /// The value as a number. `TRUE` counts as 1, and `FALSE` as 0.
    pub(in crate::text) fn number(&self) -> Option<Number> {
        match self {
            Self::Boolean(truth) => Some(i64::from(*truth).into()),
            Self::Number(number) => Some(*number),
            Self::Symbol(_) => None,
        }
    }

    /// The value as a truth value. Every number but 0 counts as true.
    pub(in crate::text) fn truth(&self) -> Option<bool> {
        self.number().map(|number| number != Number::ZERO)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(truth) => f.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Self::Number(number) => number.fmt(f),
            Self::Symbol(name) if Number::parse(name.as_str()).is_some() => {
                write!(f, "\"{}\"", name.as_str())
            }
            Self::Symbol(name) => f.write_str(name.as_str()),
        }
    }
}

/// An exact rational number. It prints as `41`, `40.5` or `1/3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(Ratio<i128>);

impl Number {
    pub(in crate::text) const ZERO: Self = Self(Ratio::new_raw(0, 1));
    pub(in crate::text) const ONE: Self = Self(Ratio::new_raw(1, 1));

    fn checked(ratio: Ratio<i128>) -> Option<Self> {
        debug_assert!(*ratio.denom() > 0);
        let is_small =
            ratio.numer().checked_abs()? < MAGNITUDE_LIMIT && *ratio.denom() < MAGNITUDE_LIMIT;
        is_small.then_some(Self(ratio))
    }

    pub(in crate::text) fn from_integer(integer: i128) -> Option<Self> {
        Self::checked(Ratio::from_integer(integer))
    }

    /// Reads `-12`, `0.5`, `1e-3` or `1/3`.
    pub(in crate::text) fn parse(text: &str) -> Option<Self> {
        if let Some((numerator, denominator)) = text.split_once('/') {
            let numerator = Self::from_integer(numerator.parse().ok()?)?;
            let denominator = Self::from_integer(denominator.parse().ok()?)?;
            return numerator.over(denominator);
        }
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if whole.is_empty() || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let mantissa = Self::from_integer(format!("{whole}{fraction}").parse().ok()?)?;
        let decimal_places = i32::try_from(fraction.len()).ok()?;
        let exponent = exponent.parse::<i32>().ok()?.checked_sub(decimal_places)?;
        let scale = Self::from_integer(10_i128.checked_pow(exponent.unsigned_abs())?)?;
        if exponent < 0 {
            mantissa.over(scale)
        } else {
            mantissa.times(scale)
        }
    }

    /// The numerator, in lowest terms.
    pub fn numerator(self) -> i128 {
        *self.0.numer()
    }

    /// The denominator, which is positive.
    pub fn denominator(self) -> i128 {
        *self.0.denom()
    }

    /// The number, if it is an integer.
    pub fn as_integer(self) -> Option<i128> {
        self.0.is_integer().then(|| self.numerator())
    }

    /// A floating-point number that is close to this number.
    pub fn to_f64(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }

    pub(in crate::text) fn plus(self, other: Self) -> Option<Self> {
        Self::checked(self.0.checked_add(&other.0)?)
    }

    pub(in crate::text) fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.negated())
    }

    pub(in crate::text) fn times(self, other: Self) -> Option<Self> {
        Self::checked(self.0.checked_mul(&other.0)?)
    }

    pub(in crate::text) fn over(self, other: Self) -> Option<Self> {
        Self::checked(self.0.checked_div(&other.0)?)
    }

    pub(in crate::text) fn negated(self) -> Self {
        Self(-self.0)
    }

    pub(in crate::text) fn magnitude(self) -> Self {
        Self(self.0.abs())
    }

    pub(in crate::text) fn floor(self) -> Self {
        Self(self.0.floor())
    }

    pub(in crate::text) fn ceiling(self) -> Self {
        Self(self.0.ceil())
    }

    /// The decimal expansion, if it is finite and not too long.
    pub(in crate::text) fn decimal(self) -> Option<String> {
        let places = (0..=MAX_DECIMAL_PLACES)
            .find(|&places| 10_i128.pow(places) % self.denominator() == 0)?;
        let scale = 10_i128.pow(places);
        let factor = scale / self.denominator();
        let digits = self.numerator().abs().checked_mul(factor)?;
        let sign = if self < Self::ZERO { "-" } else { "" };
        Some(match places as usize {
            0 => format!("{sign}{digits}"),
            width => format!("{sign}{}.{:0width$}", digits / scale, digits % scale),
        })
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self(Ratio::from_integer(integer.into()))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.decimal() {
            // The digits of a number near the limit may be too many to be read back.
            Some(digits) if Self::parse(&digits).is_some() => f.write_str(&digits),
            _ => write!(f, "{}/{}", self.numerator(), self.denominator()),
        }
    }
}
