//! What variables hold.

use crate::syntax::Name;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, Signed};
use std::fmt;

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
    pub(crate) fn parse(text: &str) -> Self {
        match text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(quoted) => Self::Symbol(quoted.into()),
            None => Number::parse(text).map_or_else(|| Self::Symbol(text.into()), Self::Number),
        }
    }

    /// Truth counts as 1, and falsehood as 0.
    pub(crate) fn number(&self) -> Option<Number> {
        match self {
            Self::Boolean(truth) => Some(i64::from(*truth).into()),
            Self::Number(number) => Some(*number),
            Self::Symbol(_) => None,
        }
    }

    /// Every number but 0 counts as true.
    pub(crate) fn truth(&self) -> Option<bool> {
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

/// No numerator or denominator reaches this, so that rounding and negating cannot overflow.
const TOO_LARGE: i128 = 1 << 120;

impl Number {
    pub(crate) const ZERO: Self = Self(Ratio::new_raw(0, 1));
    pub(crate) const ONE: Self = Self(Ratio::new_raw(1, 1));

    fn checked(ratio: Ratio<i128>) -> Option<Self> {
        (ratio.numer().checked_abs()? < TOO_LARGE && *ratio.denom() < TOO_LARGE)
            .then_some(Self(ratio))
    }

    pub(crate) fn whole(integer: i128) -> Option<Self> {
        Self::checked(Ratio::from_integer(integer))
    }

    /// Reads `-12`, `0.5`, `1e-3` or `1/3`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if let Some((above, below)) = text.split_once('/') {
            return Self::whole(above.parse().ok()?)?.over(Self::whole(below.parse().ok()?)?);
        }
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if whole.is_empty() || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let mantissa = Self::whole(format!("{whole}{fraction}").parse().ok()?)?;
        let exponent = exponent
            .parse::<i32>()
            .ok()?
            .checked_sub(fraction.len().try_into().ok()?)?;
        let scale = Self::whole(10_i128.checked_pow(exponent.unsigned_abs())?)?;
        if exponent < 0 {
            mantissa.over(scale)
        } else {
            mantissa.times(scale)
        }
    }

    /// Its numerator, in lowest terms.
    pub fn numerator(self) -> i128 {
        *self.0.numer()
    }

    /// Its denominator, which is positive.
    pub fn denominator(self) -> i128 {
        *self.0.denom()
    }

    /// The number, if it is an integer.
    pub fn as_integer(self) -> Option<i128> {
        self.0.is_integer().then(|| self.numerator())
    }

    /// A floating-point number that is close to it.
    pub fn to_f64(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        Self::checked(self.0.checked_add(&other.0)?)
    }

    pub(crate) fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.negated())
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        Self::checked(self.0.checked_mul(&other.0)?)
    }

    pub(crate) fn over(self, other: Self) -> Option<Self> {
        Self::checked(self.0.checked_div(&other.0)?)
    }

    pub(crate) fn negated(self) -> Self {
        Self(-self.0)
    }

    pub(crate) fn magnitude(self) -> Self {
        Self(self.0.abs())
    }

    pub(crate) fn floor(self) -> Self {
        Self(self.0.floor())
    }

    pub(crate) fn ceiling(self) -> Self {
        Self(self.0.ceil())
    }

    /// Its digits, if they end.
    pub(crate) fn decimal(self) -> Option<String> {
        let places = (0..=36).find(|&places| 10_i128.pow(places) % self.denominator() == 0)?;
        let scale = 10_i128.pow(places);
        let digits = self
            .numerator()
            .abs()
            .checked_mul(scale / self.denominator())?;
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
        match self
            .decimal()
            .filter(|digits| Self::parse(digits).is_some())
        {
            Some(digits) => f.write_str(&digits),
            None => write!(f, "{}/{}", self.numerator(), self.denominator()),
        }
    }
}
