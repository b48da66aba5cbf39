//! The families by name, behind one type.

use std::rc::Rc;

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, ValueEnum};
use oneprobe::hash::{self, Bound, Family, FamilyError, Function, Parameter};

use super::{name_of, refuse_flags};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum HashName {
    /// k mod m
    Division,
    /// k mod m, where m is prime
    DivisionPrime,
    /// floor(m * frac(k*A))
    Multiplication,
    /// The top bits of a*k, for an odd a
    MultiplyShift,
    /// ((a*k + b) mod p) mod m
    #[value(alias = "cw")]
    CarterWegman,
    /// The key's digits times random factors, mod a prime m
    #[value(alias = "dot")]
    DotProduct,
    /// A random matrix times the key's bits, over GF(2)
    #[value(alias = "matrix")]
    BinaryMatrix,
    /// The top bits of a*k + b in double width
    MultiplyAddShift,
    /// A random polynomial in the key, mod p, mod m
    Polynomial,
    /// The XOR of a random table entry for each character
    #[value(alias = "simple-tabulation")]
    Tabulation,
    /// The key's bytes as a polynomial at a random point, mod a prime m
    #[value(alias = "rolling-polynomial")]
    Rolling,
}

impl HashName {
    pub(super) fn needs_prime_size(self) -> bool {
        matches!(self, Self::DivisionPrime | Self::DotProduct | Self::Rolling)
    }

    pub(super) fn needs_power_of_two(self) -> bool {
        use HashName::{BinaryMatrix, MultiplyAddShift, MultiplyShift, Tabulation};
        matches!(self, MultiplyShift | BinaryMatrix | MultiplyAddShift | Tabulation)
    }
}

/// What narrows a family, or picks one of its functions.
#[derive(Args, Default)]
#[command(next_help_heading = "Family options")]
pub(super) struct Shape {
    /// The prime of carter-wegman and polynomial [default: 2^89 - 1], or of rolling
    #[arg(short, long, value_name = "P", alias = "p")]
    prime: Option<u128>,
    /// The bits of a key [default: 64], or in tabulation of a character [default: 8]
    #[arg(short = 'w', long, value_name = "W", alias = "w")]
    bits: Option<u32>,
    /// A key's digits in dot-product, characters in tabulation or bytes in rolling [default: 64 bits' worth]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
    /// The coefficients of polynomial [default: 5]
    #[arg(short = 'k', long, value_name = "K", alias = "k")]
    coefficients: Option<u32>,
    /// A times 2^W, for multiplication [default: that of A = 0.618...]
    #[arg(long, value_name = "N")]
    multiplier: Option<u64>,
    /// The parameters of one function, such as a,b [default: drawn from the seed]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub(super) parameters: Option<Vec<u128>>,
}

impl Shape {
    pub(super) fn flags(&self) -> [(&'static str, bool); 6] {
        [
            ("--prime", self.prime.is_some()),
            ("--bits", self.bits.is_some()),
            ("--digits", self.digits.is_some()),
            ("--coefficients", self.coefficients.is_some()),
            ("--multiplier", self.multiplier.is_some()),
            ("--parameters", self.parameters.is_some()),
        ]
    }

    /// The size that the other flags imply, or that the family needs.
    pub(super) fn natural_size(&self, name: HashName) -> Option<u64> {
        let prime = self.prime.and_then(|prime| u64::try_from(prime).ok());
        match name {
            HashName::Rolling => prime.or(Some(257)),
            HashName::Polynomial => prime,
            _ => None,
        }
    }

    pub(super) fn family(&self, name: HashName, slots: u64) -> Result<AnyFamily> {
        let own: &[&str] = match name {
            HashName::Division | HashName::DivisionPrime => &[],
            HashName::Multiplication => &["--bits", "--multiplier"],
            HashName::MultiplyShift | HashName::BinaryMatrix | HashName::MultiplyAddShift => {
                &["--bits"]
            }
            HashName::CarterWegman => &["--prime"],
            HashName::DotProduct => &["--digits"],
            HashName::Polynomial => &["--prime", "--coefficients"],
            HashName::Tabulation => &["--bits", "--digits"],
            HashName::Rolling => &["--prime", "--digits"],
        };
        let foreign = self
            .flags()
            .into_iter()
            .filter(|(flag, _)| *flag != "--parameters" && !own.contains(flag));
        refuse_flags(foreign, &name_of(name))?;
        match name {
            HashName::DivisionPrime => ensure!(
                hash::next_prime(slots) == Some(slots),
                "division-prime: the number of slots is {slots}, but must be prime; change --size"
            ),
            HashName::Rolling => ensure!(
                self.prime.is_none_or(|prime| prime == slots.into()),
                "rolling has as many slots as its prime, which is below 2^64; give --prime or --size"
            ),
            _ => {}
        }
        let flags = super::joined(["--size"].iter().chain(own), ", ");
        self.build(name, slots)
            .map_err(|error| anyhow!("{}: {error}; its flags are {flags}", name_of(name)))
    }

    fn build(&self, name: HashName, slots: u64) -> Result<AnyFamily, FamilyError> {
        let (bits, prime) = (self.bits.unwrap_or(64), self.prime.unwrap_or((1 << 89) - 1));
        Ok(match name {
            HashName::Division | HashName::DivisionPrime => hash::Division::new(slots)?.into(),
            HashName::Multiplication => match self.multiplier {
                Some(multiplier) => {
                    hash::Multiplication::with_multiplier(slots, bits, multiplier)?.into()
                }
                None => hash::Multiplication::with_key_bits(slots, bits)?.into(),
            },
            HashName::MultiplyShift => hash::MultiplyShift::with_key_bits(slots, bits)?.into(),
            HashName::CarterWegman => hash::CarterWegman::with_prime(slots, prime)?.into(),
            HashName::DotProduct => match self.digits {
                Some(digits) => hash::DotProduct::with_digits(slots, digits)?.into(),
                None => hash::DotProduct::new(slots)?.into(),
            },
            HashName::BinaryMatrix => hash::BinaryMatrix::with_key_bits(slots, bits)?.into(),
            HashName::MultiplyAddShift => {
                hash::MultiplyAddShift::with_key_bits(slots, bits)?.into()
            }
            HashName::Polynomial => {
                hash::Polynomial::with_prime(slots, self.coefficients.unwrap_or(5), prime)?.into()
            }
            HashName::Tabulation => {
                let bits = self.bits.unwrap_or(8);
                hash::Tabulation::with_characters(
                    slots,
                    self.digits.unwrap_or(64 / bits.max(1)),
                    bits,
                )?
                .into()
            }
            HashName::Rolling => {
                hash::RollingPolynomial::with_key_bytes(slots, self.digits.unwrap_or(8))?.into()
            }
        })
    }

    pub(super) fn function(&self, family: &AnyFamily, seed: u64) -> Result<Function<AnyFamily>> {
        match &self.parameters {
            Some(parameters) => family.function(parameters).context("--parameters"),
            None => Ok(family.draw(seed)),
        }
    }
}

/// The user's own functions: for each, the slots of the keys 0, 1, 2, ...
#[derive(Clone)]
pub(super) struct Listed {
    pub(super) functions: Rc<[Vec<u64>]>,
    pub(super) slots: u64,
}

impl Family for Listed {
    fn slots(&self) -> u64 {
        self.slots
    }

    fn largest_key(&self) -> u64 {
        self.functions[0].len() as u64 - 1
    }

    fn bound(&self) -> Bound {
        Bound::None
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::new("the function's number", 0..=self.functions.len() as u128 - 1)]
    }

    fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
        let function = &self.functions[parameters[0] as usize];
        function[(key % function.len() as u64) as usize]
    }

    fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
        Ok(Self { slots: slots.max(self.slots), ..self.clone() })
    }
}

macro_rules! any_family {
    ($($name:ident($family:ty)),+) => {
        /// Keeps the tables from being compiled once for each family.
        #[derive(Clone)]
        pub(super) enum AnyFamily {
            $($name($family)),+
        }

        $(impl From<$family> for AnyFamily {
            fn from(family: $family) -> Self {
                Self::$name(family)
            }
        })+

        impl Family for AnyFamily {
            fn slots(&self) -> u64 {
                match self { $(Self::$name(family) => family.slots()),+ }
            }

            fn largest_key(&self) -> u64 {
                match self { $(Self::$name(family) => family.largest_key()),+ }
            }

            fn bound(&self) -> Bound {
                match self { $(Self::$name(family) => family.bound()),+ }
            }

            fn parameters(&self) -> Vec<Parameter> {
                match self { $(Self::$name(family) => family.parameters()),+ }
            }

            #[inline]
            fn evaluate(&self, parameters: &[u128], key: u64) -> u64 {
                match self { $(Self::$name(family) => family.evaluate(parameters, key)),+ }
            }

            fn resized(&self, slots: u64) -> Result<Self, FamilyError> {
                match self { $(Self::$name(family) => family.resized(slots).map(Self::$name)),+ }
            }
        }
    };
}

any_family!(
    Division(hash::Division),
    Multiplication(hash::Multiplication),
    MultiplyShift(hash::MultiplyShift),
    CarterWegman(hash::CarterWegman),
    DotProduct(hash::DotProduct),
    BinaryMatrix(hash::BinaryMatrix),
    MultiplyAddShift(hash::MultiplyAddShift),
    Polynomial(hash::Polynomial),
    Tabulation(hash::Tabulation),
    Rolling(hash::RollingPolynomial),
    Listed(Listed)
);
