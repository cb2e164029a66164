//! The command line, and the context that it describes.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use fffactor::{Algorithm, CoefficientOrder, Context, CrcNotation};
use num_bigint::BigUint;

use crate::progress::Meter;

const EXAMPLES: &str = "\
Examples:
  fffactor factor --field 7 'x^4 - 1'
  fffactor roots --field 'GF(2^8)' 'x^2 + a*x + 1'
  fffactor order --field 2 --crc reversed --width 32 0xEDB88320
  fffactor irreducible --field 2 --input polynomials.txt --json
  fffactor find --field 2 --degree 64 --primitive

Exit codes: 0 if all was answered, 1 if some input was not, 2 for unusable options.";

/// Factors and tests polynomials over any finite field.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Factor into a unit and monic irreducibles
    Factor(Input),
    /// Test for irreducibility
    Irreducible(Input),
    /// List the roots in the field
    Roots(Input),
    /// Test for primitivity
    Primitive {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        primes: Primes,
    },
    /// Give the least e > 0 for which the polynomial divides x^e - 1
    Order {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        primes: Primes,
    },
    /// Find irreducible or primitive polynomials; by default, the least with the fewest terms
    Find(Find),
}

#[derive(Args)]
pub struct Settings {
    /// The field: 7, 2^255-19, GF(256), or GF(2^8, 0x11B) with a modulus
    #[arg(short, long)]
    field: String,
    /// Write one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// The seed of all randomness; only `find --random` depends on it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The most threads to use for one polynomial
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// The algorithm that factors
    #[arg(long, default_value_t, value_parser = algorithms())]
    algorithm: Algorithm,
}

#[derive(Args)]
pub struct Input {
    /// Polynomials such as '3x^2 + x - 1'. With none and no --input, standard input is read
    #[arg(value_name = "POLYNOMIAL")]
    pub polynomials: Vec<OsString>,
    #[command(flatten)]
    settings: Settings,
    /// Read one polynomial a line from a file, or from standard input for -; may be repeated
    #[arg(short, long = "input", value_name = "FILE")]
    pub inputs: Vec<PathBuf>,
    /// Read lists of coefficients such as [1, 0, 1, 1], in this order of powers
    #[arg(long, value_name = "ORDER", value_parser = choice(&ORDERS), conflicts_with = "crc")]
    pub coefficients: Option<CoefficientOrder>,
    /// Read CRC constants such as 0x04C11DB7, in this notation
    #[arg(long, value_name = "NOTATION", value_parser = choice(&NOTATIONS), requires = "width")]
    pub crc: Option<CrcNotation>,
    /// The CRC's width in bits
    #[arg(long, requires = "crc")]
    pub width: Option<usize>,
}

#[derive(Args)]
pub struct Find {
    #[command(flatten)]
    settings: Settings,
    /// The degree
    #[arg(short, long)]
    pub degree: usize,
    /// Find primitive polynomials
    #[arg(long)]
    pub primitive: bool,
    /// Draw them at random, as --seed decides
    #[arg(long, group = "many")]
    pub random: bool,
    /// List them all, in ascending order
    #[arg(long, group = "many")]
    pub all: bool,
    /// Stop after this many, with --random or --all
    #[arg(long, requires = "many")]
    pub count: Option<usize>,
    /// Print CRC constants in this notation
    #[arg(long, value_name = "NOTATION", value_parser = choice(&NOTATIONS))]
    pub crc: Option<CrcNotation>,
    #[command(flatten)]
    pub primes: Primes,
}

#[derive(Args)]
pub struct Primes {
    /// Known primes of q^n - 1, in decimal and separated by commas, where primitivity or an order is undecided
    #[arg(long, value_delimiter = ',', value_parser = Prime::parse)]
    primes: Vec<Prime>,
}

/// A number's words.
#[derive(Clone)]
struct Prime(Vec<u64>);

impl Prime {
    fn parse(text: &str) -> Result<Self, &'static str> {
        text.trim()
            .parse()
            .map(|number: BigUint| Self(number.to_u64_digits()))
            .or(Err("not a decimal number"))
    }
}

impl Primes {
    pub fn words(&self) -> Vec<&[u64]> {
        self.primes.iter().map(|prime| &prime.0[..]).collect()
    }
}

static ORDERS: [(&str, CoefficientOrder); 2] =
    [("ascending", CoefficientOrder::Ascending), ("descending", CoefficientOrder::Descending)];
static NOTATIONS: [(&str, CrcNotation); 4] = [
    ("full", CrcNotation::Full),
    ("normal", CrcNotation::Normal),
    ("reversed", CrcNotation::Reversed),
    ("koopman", CrcNotation::Koopman),
];

fn choice<T: Copy + Send + Sync>(table: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|entry| entry.0))
        .map(|name| table.iter().find(|entry| entry.0 == name).expect("one of the possible values").1)
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name()))
        .try_map(|name| name.parse())
}

impl Arguments {
    /// Exits with a message if the command line is unusable.
    pub fn from_process() -> Self {
        Self::parse_from(std::env::args_os().map(shield_minus))
    }
}

/// Keeps a polynomial such as `-x^2 + 1` from being taken for an option, by a byte-order mark that the
/// parser skips. Clap's own setting for that would take all later options for polynomials.
fn shield_minus(argument: OsString) -> OsString {
    match argument.to_str().and_then(|text| text.strip_prefix('-')) {
        Some(rest) if rest.starts_with(['-', 'f', 'i', 'd']) => argument,
        Some(rest) if rest == "x" || !rest.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            format!("\u{feff}-{rest}").into()
        }
        _ => argument,
    }
}

impl Command {
    fn shared(&self) -> (&Settings, Option<CrcNotation>) {
        match self {
            Self::Factor(input)
            | Self::Irreducible(input)
            | Self::Roots(input)
            | Self::Primitive { input, .. }
            | Self::Order { input, .. } => (&input.settings, input.crc),
            Self::Find(options) => (&options.settings, options.crc),
        }
    }

    pub fn settings(&self) -> &Settings {
        self.shared().0
    }

    /// The context, or a message that names the option at fault.
    pub fn context(&self, meter: &Meter) -> Result<Context, String> {
        let (settings, crc) = self.shared();
        let blame = |option| move |error| format!("{option}: {error}");
        let mut context = Context::parse(&settings.field, settings.seed).map_err(blame("--field"))?;
        context.set_threads(settings.threads).map_err(blame("--threads"))?;
        context.set_algorithm(settings.algorithm).map_err(blame("--algorithm"))?;
        if crc.is_some() && (context.field().characteristic() != [2] || context.field().degree() > 1) {
            return Err("--crc: CRC constants are polynomials over GF(2), so they need --field 2".into());
        }
        meter.watch(&mut context);
        Ok(context)
    }
}
