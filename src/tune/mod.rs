//! Measures the cutoffs of [`Tuning`] on this processor, and prints each back end's table.
//!
//! Each candidate value takes turns with the others on the same inputs, and keeps its best time for each. A value
//! replaces the present one only if it gains enough in the geometric mean to be more than noise.

#![expect(clippy::float_arithmetic, reason = "this program is not linked into a host")]

mod trials;

use std::time::{Duration, Instant};

use self::trials::{Job, TRIALS, Trial};
use crate::kernel::Cpu;
use crate::runtime::Random;
use crate::tuning::Tuning;
use crate::{Context, Field, Polynomial, Result};

const ROUNDS: usize = 5;
const LEAST_GAIN: f64 = 1.04;
/// A workload has as many polynomials as take about this long.
const PASS: Duration = Duration::from_millis(4);

struct Workload {
    field: Field,
    job: Job,
    inputs: Vec<Polynomial>,
}

impl Workload {
    fn new(field: &str, job: Job, degree: usize, cpu: Cpu) -> Result<Self> {
        let field = Context::parse(field, 0)?.field().retuned(cpu, cpu.tuning())?;
        let (context, mut random) =
            (Context::for_field(field.clone(), 0), Random::new([1; 4], degree as u64));
        let (mut inputs, mut spent) = (Vec::new(), Duration::ZERO);
        while spent < PASS || inputs.len() < 2 {
            let (ring, spec) = (field.ring(), field.spec());
            let f = match job {
                Job::Roots => context.polynomial_from_roots(&spec.random_words(&mut random, degree)?)?,
                Job::FactorSparse => {
                    Polynomial::from_terms(&field, &[degree as u64, 1 + inputs.len() as u64 % 7, 0], None)?
                }
                Job::FactorBinomial => Polynomial::from_terms(&field, &[degree as u64, 0], None)?,
                _ => field.export(&ring.add(&ring.random(&mut random, degree)?, &ring.monomial(degree)?)?)?,
            };
            spent += time(&context, job, std::slice::from_ref(&f))?;
            inputs.push(f);
        }
        Ok(Self { field, job, inputs })
    }
}

fn time(context: &Context, job: Job, inputs: &[Polynomial]) -> Result<Duration> {
    let start = Instant::now();
    for (f, other) in inputs.iter().zip(inputs.iter().rev()) {
        match job {
            Job::Roots => context.find_roots(f).map(drop),
            Job::Recurrence => context.berlekamp_massey(f.canonical()).map(drop),
            Job::Multiply => context.mul(f, other).map(drop),
            Job::Gcd => context.gcd(f, &context.derivative(other)?).map(drop),
            _ => context.factor(f).map(drop),
        }?;
    }
    Ok(start.elapsed())
}

/// The geometric mean of the times for each value.
fn measure(trial: &Trial, values: &[u64], cpu: Cpu, tuning: Tuning) -> Result<Vec<f64>> {
    let (mut logarithms, mut count) = (vec![0.0; values.len()], 0.0);
    for (field, &degree) in
        trial.fields.iter().flat_map(|field| trial.degrees.iter().map(move |degree| (field, degree)))
    {
        let workload = Workload::new(field, trial.job, degree, cpu)?;
        let context = |&value: &u64| {
            Ok(Context::for_field(workload.field.retuned(cpu, tuning.with(trial.cutoff, value))?, 0))
        };
        let (contexts, mut best) =
            (values.iter().map(context).collect::<Result<Vec<_>>>()?, vec![Duration::MAX; values.len()]);
        for _ in 0..ROUNDS {
            for (context, best) in contexts.iter().zip(&mut best) {
                *best = time(context, workload.job, &workload.inputs)?.min(*best);
            }
        }
        logarithms.iter_mut().zip(best).for_each(|(sum, time)| *sum += time.as_secs_f64().ln());
        count += 1.0;
    }
    Ok(logarithms.into_iter().map(|sum: f64| (sum / count).exp()).collect())
}

/// `names` selects back ends and cutoffs. Where it has none of a kind, all are measured.
pub fn print_tables(names: &[String]) -> Result<()> {
    let is_named = |name: &str| names.iter().any(|given| given == name);
    let (any_cpu, any_cutoff) = (
        Cpu::available().any(|cpu| is_named(&cpu.to_string())),
        TRIALS.iter().any(|trial| is_named(trial.cutoff)),
    );
    for cpu in Cpu::available().filter(|cpu| !any_cpu || is_named(&cpu.to_string())) {
        println!("// {cpu}: each value, with its time over that of the present one.");
        let mut tuning = cpu.tuning();
        for trial in TRIALS.iter().filter(|trial| !any_cutoff || is_named(trial.cutoff)) {
            let present = tuning
                .entries()
                .into_iter()
                .find(|entry| entry.0 == trial.cutoff)
                .expect("a trial has a cutoff")
                .1;
            let values: Vec<u64> = [present]
                .into_iter()
                .chain(trial.values.iter().copied().filter(|&value| value != present))
                .collect();
            let times = measure(trial, &values, cpu, tuning)?;
            let cells: Vec<_> = values
                .iter()
                .zip(&times)
                .map(|(value, time)| format!("{value}: {:.2}", time / times[0]))
                .collect();
            println!("// {:<24} {}", trial.cutoff, cells.join(", "));
            let best =
                (0..times.len()).min_by(|&a, &b| times[a].total_cmp(&times[b])).expect("there is a value");
            if times[best] * LEAST_GAIN < times[0] {
                tuning = tuning.with(trial.cutoff, values[best]);
            }
        }
        println!("pub const TUNING: Tuning = Tuning {{");
        for ((name, value), _) in
            tuning.entries().into_iter().zip(Tuning::COMMON.entries()).filter(|(own, common)| own != common)
        {
            println!("    {name}: {value},");
        }
        println!("    ..Tuning::COMMON\n}};\n");
    }
    Ok(())
}
